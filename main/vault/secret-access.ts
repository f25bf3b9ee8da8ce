import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { HeldKeys, KeyHolder } from './key-holder';
import { createKeychain, type Keychain } from './keychain';
import { openBox, sealBox } from './sealing';
import type { Vault } from './vault';
import { noWallet, type VaultFile } from './vault-file';
import { openSecrets, sealSecrets } from './vault-record';

// Well within what a backup's first frame may hold.
const MAX_SEALED_SECRETS_LENGTH = 1_000_000;

type SecretAccess = Keychain & Pick<Vault, 'assertOpen' | 'secret' | 'setSecret' | 'seal' | 'unseal'>;

/** The part of the vault that works only while it is open. */
export function createSecretAccess(holder: KeyHolder, file: VaultFile): SecretAccess {
  function keys(): HeldKeys {
    const held = holder.current();
    if (held) return held;
    throw file.condition() === 'absent' ? noWallet() : new AppError('locked', msg('vault.error.locked'));
  }

  return {
    ...createKeychain(() => keys().seed),
    assertOpen: () => void keys(),
    secret: (name) => openSecrets(keys(), file.read()).get(name),
    setSecret(name, value) {
      const held = keys();
      const record = file.read();
      const secrets = openSecrets(held, record);
      if (value === undefined) secrets.delete(name);
      else secrets.set(name, value);
      const sealed = sealSecrets(held, secrets);
      if (sealed.length > MAX_SEALED_SECRETS_LENGTH)
        throw new AppError('vault-full', msg('vault.error.noRoomForKeys'));
      file.write({ ...record, secrets: sealed });
    },
    seal: (content) => sealBox(keys().storageKey, content),
    unseal(sealed) {
      const content = openBox(keys().storageKey, sealed);
      if (!content) throw new AppError('unreadable', msg('vault.error.cannotUnseal'));
      return content;
    },
  };
}
