import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { COIN, type Account, type AccountKeys } from '../../../ledgers/ledger';
import { keychainOfWords, type Keychain } from '../../../vault/keychain';
import { chash160, isAddress, singleKeyDefinition } from '../codec/address';
import { chainPath, keysUnder } from '../codec/keys';
import { BYTES } from '../codec/unit';
import { parseUri } from '../codec/uri';
import type { ObyteNetwork } from '../networks';
import type { OwnAddress } from './unit-store';

export const toAssetId = (asset: string): string => (asset === BYTES ? COIN : asset);
export const toAsset = (assetId: string): string => (assetId === COIN ? BYTES : assetId);

/** The addresses of one chain of an account, by their position. */
export function addressesUnder(
  keychain: Keychain,
  account: number,
  chain: number,
): (position: number) => OwnAddress {
  const keyAt = keysUnder(keychain, chainPath(account, chain));
  return (position) => {
    const { pubkey } = keyAt(position);
    return { address: chash160(singleKeyDefinition(pubkey)), pubkey, chain, position };
  };
}

/** An account's key is named by its index and its first public key, with which a unit is drafted. */
export function readAccount({ key, address }: Account): { index?: number; main: OwnAddress } {
  const [index, pubkey = null] = key?.split(':') ?? [];
  return {
    index: index === undefined ? undefined : Number(index),
    main: { address, pubkey, chain: 0, position: 0 },
  };
}

export function parseAddress(text: string): string {
  const address = text.trim();
  if (isAddress(address)) return address;
  throw new AppError(
    'bad-address',
    /^[A-Z2-7]{32}$/.test(address) ? msg('obyte.error.addressMistyped') : msg('obyte.error.badAddressForm'),
  );
}

export function paymentUri(
  network: ObyteNetwork,
  { to, assetId, amount }: { to: string; assetId: string; amount?: bigint },
): string {
  const query = [amount && `amount=${amount}`, assetId !== COIN && `asset=${encodeURIComponent(assetId)}`];
  return [`${network.schemes[0]}:${to}`, query.filter(Boolean).join('&')].filter(Boolean).join('?');
}

export function createKeys(network: ObyteNetwork, keychain: Keychain): AccountKeys {
  return {
    parseAddress,
    derive(index) {
      const { address, pubkey } = addressesUnder(keychain, index, 0)(0);
      return { address, key: `${index}:${pubkey}` };
    },
    addressOfSecret: async (secret) => addressesUnder(await keychainOfWords(secret), 0, 0)(0).address,
    writeLink: (request) => paymentUri(network, request),
    readLink(uri) {
      const link = parseUri(uri);
      // A link that holds more than the Send form can show is opened as a question of our own.
      if (link?.kind !== 'payment' || link.transfers.length > 1 || link.posts.length > 0) return undefined;
      if (link.from || link.singleAddress) return undefined;
      const [transfer] = link.transfers;
      return {
        to: link.address,
        assetId: toAssetId(transfer?.asset ?? link.asset),
        amount: transfer?.amount,
      };
    },
  };
}
