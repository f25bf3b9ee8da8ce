import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Stamps } from '../../ledgers/ledger';
import type { Client } from './client/client';
import { fetchTransaction, isSettled } from './client/verified';
import { formatAddress, parseId } from './codec/address';
import { fromText, toText } from './codec/bytes';
import type { PlainMessage, Transaction } from './codec/transaction';
import { toUnixMs } from './networks';

const STAMP = /^satchel-stamp\/1 ([0-9a-f]{64})$/;

/** A stamp is a permanent public message to nobody. */
export function stampMessage(hash: string): PlainMessage {
  const text = `satchel-stamp/1 ${hash}`;
  if (!STAMP.test(text)) throw new AppError('bad-hash', msg('nxt.error.badStampHash'));
  return { bytes: fromText(text), isText: true };
}

export function stampedHash({ body, recipient, message }: Transaction): string | undefined {
  return body.kind === 'message' && recipient === 0n && message?.isText
    ? STAMP.exec(toText(message.bytes))?.[1]
    : undefined;
}

export async function readStamp(client: Client, transactionId: string): ReturnType<Stamps['read']> {
  const { network } = client;
  const fetched =
    parseId(transactionId) === undefined ? undefined : await fetchTransaction(client, transactionId);
  const hash = fetched?.transaction && stampedHash(fetched.transaction);
  if (!fetched || !hash) return undefined;
  const { reported } = fetched;
  // The sender chooses the timestamp and could backdate it by weeks. The block's time is the network's.
  const time = toUnixMs(reported.blockTimestamp ?? reported.timestamp, network);
  return {
    hash,
    address: formatAddress(BigInt(reported.sender), network),
    time,
    final: isSettled(reported, network),
  };
}
