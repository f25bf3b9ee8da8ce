import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Params } from '../api/params';
import { fetchFile, requireGenuine } from '../catalogue/genuine-file';
import { replies } from '../client/calls';
import type { Client } from '../client/client';
import { fetchGenuine, nodeLying } from '../client/verified';
import { toApiString, toHex } from '../codec/bytes';
import { IdField, type Json } from '../codec/fields';
import { hasPrunedMessage, plainPartOf, taggedDataOf } from '../codec/transaction';

/** Throws `node-lying`, and is false where the signed transaction does not say enough. */
type Check = (entry: Json, id: string, client: Client) => Promise<boolean>;

/** A file or message in a reply. It bears no signature: that is in the transaction `id`. */
export interface Claim {
  id: string;
  check: (client: Client) => Promise<boolean>;
}

const Entries = z.array(z.looseObject({ transaction: IdField }));

const listedFile: Check = async (entry, id, client) => {
  const listed = replies.getTaggedData.safeParse(entry).data;
  if (listed?.transaction !== id) throw nodeLying(msg('nxt.notGenuine.file'));
  const { transaction } = await fetchGenuine(client, id);
  // The labels are hashed together with the data, which a list leaves out unless it is asked for.
  const held = taggedDataOf(transaction);
  const data = listed.data ?? (held && toApiString(held.data, held.isText));
  if (data === undefined) return false;
  requireGenuine({ ...listed, data }, transaction);
  return true;
};

const downloadedFile: Check = async ({ data }, id, client) => {
  if (data !== toHex((await fetchFile(client, id)).file.data)) throw nodeLying(msg('nxt.notGenuine.file'));
  return true;
};

const listedMessage: Check = async (entry, id, client) => {
  const listed = replies.getPrunableMessage.safeParse(entry).data;
  const { transaction, reported } = await fetchGenuine(client, id);
  if (hasPrunedMessage(transaction)) return false;
  const [plain, encrypted] = [transaction.prunablePlain?.content, transaction.prunableEncrypted?.content];
  const isSigned =
    listed?.transaction === id &&
    listed.sender === reported.sender &&
    listed.recipient === reported.recipient &&
    listed.message === (plain && toApiString(plain.bytes, plain.isText)) &&
    listed.encryptedMessage?.data === (encrypted && toHex(encrypted.data)) &&
    listed.encryptedMessage?.nonce === (encrypted && toHex(encrypted.nonce));
  if (!isSigned) throw nodeLying(msg('nxt.notGenuine.message'));
  return true;
};

const plainMessage: Check = async ({ message, data }, id, client) => {
  const { transaction } = await fetchGenuine(client, id);
  const plain = plainPartOf(transaction);
  if (!plain && hasPrunedMessage(transaction)) return false;
  const isSigned =
    plain &&
    (message === undefined || message === toApiString(plain.bytes, plain.isText)) &&
    (data === undefined || data === toHex(plain.bytes));
  if (!isSigned) throw nodeLying(msg('nxt.notGenuine.message'));
  return true;
};

const ONE = new Map([
  ['getTaggedData', listedFile],
  ['downloadTaggedData', downloadedFile],
  ['getPrunableMessage', listedMessage],
  ['readMessage', plainMessage],
  ['downloadPrunableMessage', plainMessage],
]);
const MANY = new Map([
  ['data', listedFile],
  ['prunableMessages', listedMessage],
]);
const CONTENT_FIELDS = ['data', 'name', 'message', 'encryptedMessage'];

export function claimsIn(reply: Json, params: Params): Claim[] {
  const claim = (check: Check, entry: Json, id: string): Claim => ({
    id,
    check: (client) => check(entry, id, client),
  });
  const one = ONE.get(params.text('requestType'));
  if (one)
    return CONTENT_FIELDS.some((name) => name in reply)
      ? [claim(one, reply, String(params.id('transaction')))]
      : [];
  return [...MANY].flatMap(([list, check]) => {
    if (!Array.isArray(reply[list])) return [];
    const entries = Entries.safeParse(reply[list]).data;
    if (!entries) throw nodeLying(msg('nxt.notGenuine.list'));
    return entries.map((entry) => claim(check, entry, entry.transaction));
  });
}

/** The ids of the claims that could be neither proven nor refuted. */
export async function checkClaims(claims: Claim[], client: Client): Promise<string[]> {
  const unverified: string[] = [];
  let isNodeGone = false;
  for (const { id, check } of claims) {
    try {
      if (isNodeGone || !(await check(client))) unverified.push(id);
    } catch (error) {
      if (!(error instanceof AppError) || error.code === 'node-lying') throw error;
      isNodeGone = ['node-slow', 'node-unreachable'].includes(error.code);
      unverified.push(id);
    }
  }
  return unverified;
}
