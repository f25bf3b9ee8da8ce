import { writeSync } from 'node:fs';
import { openVaultFile } from '../../../main/vault/vault-file';
import { openRecord, openSecrets, sealSecrets } from '../../../main/vault/vault-record';

// Counts upwards in a secret until it is killed, and prints each number once that is saved.
const [profileDir, password] = process.argv.slice(2);
const file = openVaultFile(profileDir);
void openRecord(file.read(), password).then((keys) => {
  const secrets = openSecrets(keys!, file.read());
  for (let count = Number(secrets.get('count')) + 1; ; count++) {
    file.write({ ...file.read(), secrets: sealSecrets(keys!, secrets.set('count', String(count))) });
    writeSync(1, `${count}\n`);
  }
});
