import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { ListedData } from '../client/calls';
import type { Client } from '../client/client';
import { fetchGenuine, nodeLying } from '../client/verified';
import { readTaggedData } from '../codec/attachment-json';
import { sameBytes } from '../codec/bytes';
import { accountIdOf } from '../codec/keys';
import { uploadOf, type TaggedData, type Transaction } from '../codec/transaction';
import { checkBoundaries } from './checksum';

export interface GenuineFile {
  listed: ListedData;
  file: TaggedData;
  upload: Transaction;
  check: 'exact' | 'signed';
}

/** Holds a node's copy of a file against the signed transaction that published it. */
export function requireGenuine(listed: ListedData, upload: Transaction): GenuineFile {
  try {
    const file = readTaggedData(listed);
    const { body, senderPublicKey } = upload;
    const isSigned =
      body.kind === 'upload' &&
      sameBytes(uploadOf(file).hash, body.hash) &&
      String(accountIdOf(senderPublicKey)) === listed.account;
    const check = isSigned ? checkBoundaries(file) : 'forged';
    if (check !== 'forged') return { listed, file, upload, check };
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  }
  throw nodeLying(msg('nxt.notGenuine.file'));
}

/** From the first node whose copy is genuine. */
export async function fetchFile(client: Client, id: string): Promise<GenuineFile> {
  const { transaction: upload } = await fetchGenuine(client, id);
  if (upload.body.kind !== 'upload') throw new AppError('not-found', msg('nxt.error.noFilePublished'));
  const accept = (listed: ListedData | undefined): GenuineFile | undefined =>
    listed && requireGenuine(listed, upload);
  const genuine =
    (await client.call('getTaggedData', { transaction: id }, accept)) ??
    (await client.call('getTaggedData', { transaction: id, retrieve: true }, accept));
  if (!genuine) throw new AppError('pruned', msg('nxt.error.fileNotHeld'));
  return genuine;
}
