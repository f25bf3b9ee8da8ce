import { createHash } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { secretsFromWords, type WalletSecrets } from './wallet-secrets';
import { deriveKey, newStretching, openBox, sealBox, Stretching, stretchPassword } from './sealing';

const VERSION = 1;
const Envelope = z.object({ format: z.literal('satchel-vault'), version: z.number() });

/**
 * The password seals the words, and the words seal the other secrets. So the words alone can set a new
 * password without losing an imported key.
 */
const VaultRecord = z.object({
  walletId: z.hex(),
  kdf: Stretching,
  words: z.base64(),
  secrets: z.base64(),
});
export type VaultRecord = z.infer<typeof VaultRecord>;

const Stored = VaultRecord.extend({ checksum: z.string() });
const Secrets = z.array(z.tuple([z.string(), z.string()]));

// Without a checksum, one changed bit on disk would look like a wrong password for ever.
function checksumOf({ walletId, kdf, words, secrets }: VaultRecord): string {
  const fields = [walletId, kdf.logN, kdf.r, kdf.p, kdf.salt, words, secrets];
  return createHash('sha256').update(fields.join(' ')).digest('hex');
}

/** One line of JSON. */
export function formatRecord(record: VaultRecord): string {
  return JSON.stringify({
    format: 'satchel-vault',
    version: VERSION,
    ...record,
    checksum: checksumOf(record),
  });
}

export function parseRecord(text: string): VaultRecord | 'damaged' | 'too-new' {
  let json: unknown;
  try {
    json = JSON.parse(text.trim());
  } catch {
    return 'damaged';
  }
  const version = Envelope.safeParse(json).data?.version ?? 0;
  if (version > VERSION) return 'too-new';
  const stored = Stored.safeParse(json).data;
  if (version !== VERSION || !stored) return 'damaged';
  const { checksum, ...record } = stored;
  return checksum === checksumOf(record) ? record : 'damaged';
}

export function sealSecrets({ seed }: WalletSecrets, secrets: Map<string, string>): string {
  return sealBox(deriveKey(seed, 'secrets'), JSON.stringify([...secrets])).toString('base64');
}

export function openSecrets({ seed }: WalletSecrets, record: VaultRecord): Map<string, string> {
  const content = openBox(deriveKey(seed, 'secrets'), Buffer.from(record.secrets, 'base64'));
  if (!content) throw new AppError('vault-damaged', msg('vault.error.badImportedKeys'));
  return new Map(Secrets.parse(JSON.parse(content.toString())));
}

/** A record that has no other secrets yet. */
export async function sealRecord(
  keys: WalletSecrets,
  password: string,
  kdf = newStretching(),
): Promise<VaultRecord> {
  const words = sealBox(await stretchPassword(password, kdf), keys.words).toString('base64');
  return { walletId: keys.walletId, kdf, words, secrets: sealSecrets(keys, new Map()) };
}

/** Gives nothing for a wrong password. */
export async function openRecord(record: VaultRecord, password: string): Promise<WalletSecrets | undefined> {
  const words = openBox(await stretchPassword(password, record.kdf), Buffer.from(record.words, 'base64'));
  return words && secretsFromWords(words.toString());
}
