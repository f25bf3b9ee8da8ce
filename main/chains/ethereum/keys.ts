import { bytesToHex, keccak256, serializeTransaction } from 'viem';
import { privateKeyToAddress, sign } from 'viem/accounts';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { keychainOfWords, type Keychain } from '../../vault/keychain';
import type { Account, AccountKeys, Signed } from '../../ledgers/ledger';
import { parseAddress } from './codec/address';
import { parseCallData } from './codec/call-data';
import type { Chain } from './chains';
import type { EthereumNode } from './rpc/node';
import { readPaymentLink, writePaymentLink } from './codec/payment-link';
import { tokenBalance } from './tokens';
import { readFields, writeUnsigned } from './codec/transaction';

const UNUSED_GAP = 3;
const MAX_RECOVERED = 50;

type KeySource = Pick<Keychain, 'keyAt'>;

/** BIP-44 as MetaMask walks it. The path is also the account's name for its key. */
const pathOf = (index: number): string => `m/44'/60'/0'/0/${index}`;

const addressAt = (source: KeySource, index: number): string =>
  privateKeyToAddress(bytesToHex(source.keyAt(pathOf(index))));

async function isUsed(node: EthereumNode, address: string): Promise<boolean> {
  if ((await node.balance(address)) > 0n || (await node.nonce(address)) > 0) return true;
  for (const { id } of node.chain.tokens) if (await tokenBalance(node, id, address)) return true;
  return false;
}

export async function findUsedAccounts(node: EthereumNode, vault: KeySource): Promise<number[]> {
  const used: number[] = [];
  for (let index = 1; index <= (used.at(-1) ?? 0) + UNUSED_GAP && index < MAX_RECOVERED; index++)
    if (await isUsed(node, addressAt(vault, index))) used.push(index);
  return used;
}

export async function signTransaction(
  vault: KeySource,
  unsigned: string,
  { key, address }: Account,
): Promise<Signed> {
  const privateKey = key === null ? undefined : bytesToHex(vault.keyAt(key));
  if (!privateKey || privateKeyToAddress(privateKey) !== address)
    throw new AppError('no-key', msg('ethereum.error.noKey'));
  const fields = readFields(unsigned);
  const signature = await sign({ hash: keccak256(writeUnsigned(fields)), privateKey });
  const payload = serializeTransaction({ type: 'eip1559', ...fields }, signature);
  return { transactionId: keccak256(payload), payload };
}

export function createKeys({ chainId }: Chain, vault: KeySource): AccountKeys {
  return {
    parseAddress,
    derive: (index) => ({ key: pathOf(index), address: addressAt(vault, index) }),
    addressOfSecret: async (secret) => addressAt(await keychainOfWords(secret), 0),
    writeLink: (request) => writePaymentLink({ ...request, chainId }),
    readLink(link) {
      const { chainId: linked, ...order } = readPaymentLink(link);
      if (linked === chainId) return order;
      throw new AppError('unknown-network', msg('ethereum.error.unknownChain', { chainId: linked }));
    },
    checkContent(content) {
      if (content.kind === 'call') parseCallData(content.data);
    },
  };
}
