import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import { keychainOfWords, type Keychain } from '../../../vault/keychain';
import type { Account, AccountKeys, NewAccount } from '../../../ledgers/ledger';
import type { Vault } from '../../../vault/vault';
import type { Accounts } from '../../../wallet/accounts';
import { formatAddress, requireAddress } from '../codec/address';
import { fromHex, toHex } from '../codec/bytes';
import { keysOf, type KeyPair } from '../codec/keys';
import { nxtNetworks, type NxtNetwork } from '../networks';

/** Where an account's passphrase comes from. */
export type PassphraseSource = Pick<Vault, 'deriveKey' | 'secret'>;

const SAFE_LENGTH = 35;
const STRAY_SPACE = /^\s|\s$|\s\s|[^\S ]|\p{Cf}/u;
/** An account's `key` is `<index>:<public key>` or `imported:<public key>`, so a draft needs no secret. */
const IMPORTED = 'imported';

const secretName = (publicKey: Uint8Array): string => `nxt/${toHex(publicKey)}`;

/** Each network has keys of its own, because a signature does not say which network it is for. */
export function derivedPassphrase(
  keychain: Pick<Keychain, 'deriveKey'>,
  networkId: string,
  index: number,
): string {
  return toHex(keychain.deriveKey(`nxt/${networkId}/${index}`));
}

export function publicKeyOf({ key }: Account): Uint8Array {
  const publicKey = key?.split(':')[1];
  if (!publicKey) throw new AppError('watch-only', msg('nxt.error.watchOnly'));
  return fromHex(publicKey);
}

function passphraseOf(account: Account, vault: PassphraseSource): string {
  const publicKey = publicKeyOf(account);
  const origin = account.key?.split(':')[0];
  const passphrase =
    origin === IMPORTED
      ? vault.secret(secretName(publicKey))
      : derivedPassphrase(vault, account.networkId, Number(origin));
  if (passphrase === undefined) throw new AppError('no-key', msg('nxt.error.passphraseGone'));
  return passphrase;
}

export function keyPairOf(account: Account, vault: PassphraseSource): KeyPair {
  const keys = keysOf(passphraseOf(account, vault));
  if (toHex(keys.publicKey) === toHex(publicKeyOf(account))) return keys;
  throw new AppError('no-key', msg('nxt.error.otherWallet'));
}

/** A warning for each other network of the family on which the wallet has this same key. */
export async function sharedKeyWarnings(
  publicKey: Uint8Array,
  network: NxtNetwork,
  accounts: Pick<Accounts, 'list'>,
): Promise<Text[]> {
  const warnings: Text[] = [];
  for (const other of nxtNetworks.filter(({ id }) => id !== network.id)) {
    const held = await accounts.list(other.id);
    if (held.some(({ key }) => key?.endsWith(toHex(publicKey))))
      warnings.push(msg('nxt.importing.servesTwo', { other: other.name }));
  }
  return warnings;
}

export const isImported = ({ key }: Account): boolean => key?.startsWith(IMPORTED) ?? false;

async function asRecoveryWords(secret: string): Promise<string | undefined> {
  const { readRecoveryWords } = await import('../../../vault/recovery-words');
  try {
    return readRecoveryWords(secret);
  } catch {
    return undefined;
  }
}

export function createAccountKeys(
  network: NxtNetwork,
  vault: PassphraseSource & Pick<Vault, 'setSecret'>,
  accounts: Pick<Accounts, 'list'>,
): AccountKeys {
  function accountOf(passphrase: string, origin: number | string): NewAccount {
    const { accountId, publicKey } = keysOf(passphrase);
    return { address: formatAddress(accountId, network), key: `${origin}:${toHex(publicKey)}` };
  }

  return {
    parseAddress: (text) => formatAddress(requireAddress(text, network), network),
    derive: (index) => accountOf(derivedPassphrase(vault, network.id, index), index),
    revealSecret: (account) => passphraseOf(account, vault),

    async addressOfSecret(secret) {
      const words = await asRecoveryWords(secret);
      const passphrase = words ? derivedPassphrase(await keychainOfWords(words), network.id, 0) : secret;
      return accountOf(passphrase, 0).address;
    },

    async importSecret(passphrase) {
      const { publicKey } = keysOf(passphrase);
      vault.setSecret(secretName(publicKey), passphrase);
      const warnings = [
        ...(STRAY_SPACE.test(passphrase) ? [msg('nxt.importing.straySpaces')] : []),
        ...(await sharedKeyWarnings(publicKey, network, accounts)),
        ...(passphrase.length < SAFE_LENGTH ? [msg('nxt.importing.short')] : []),
      ];
      return { ...accountOf(passphrase, IMPORTED), warnings };
    },
  };
}
