import { isUtf8 } from 'node:buffer';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Publication } from '../../../ledgers/catalogue/catalogue';
import type { Content } from '../../../ledgers/ledger';
import type { Client } from '../client/client';
import { toText } from '../codec/bytes';
import { canExtend } from '../codec/rules';
import { indexedWords, parseTags } from '../codec/tags';
import { uploadOf } from '../codec/transaction';
import { LABEL_LIMITS } from '../networks';
import { ownContent } from '../wallet/prepare';
import { withChecksum } from './checksum';
import { fetchFile } from './genuine-file';

/** A node reads about 200 kB of a form, and text can grow ninefold on its way into one. */
const MAX_ENCODED_TEXT = 150_000;

/** A node would silently drop a tag that it does not like, and all that follow it. */
function checkTags(typed: string): string {
  const words = [...new Set(indexedWords(typed.replaceAll(',', ' ')))];
  const tags = words.join(' ');
  if (parseTags(tags).length === words.length && tags.length <= LABEL_LIMITS.tags) return tags;
  throw new AppError('bad-tags', msg('nxt.error.badTags'));
}

export function publishContent({ name, description, tags, channel, fileName, bytes }: Publication): Content {
  const isText =
    isUtf8(bytes) &&
    !bytes.includes(0) &&
    encodeURIComponent(JSON.stringify(toText(bytes))).length <= MAX_ENCODED_TEXT;
  const printable = (label: string): string => label.replace(/[^\P{Cc}\n]/gu, ' ');
  const body = uploadOf({
    name: printable(name),
    description: withChecksum(printable(description), bytes),
    tags: checkTags(tags),
    type: isText ? 'text/plain' : 'application/octet-stream',
    channel: printable(channel),
    isText,
    filename: printable(fileName),
    data: bytes,
  });
  return ownContent({ body });
}

export async function extendContent(client: Client, id: string): Promise<Content> {
  const { file, listed } = await fetchFile(client, id);
  const { time } = await client.call('getTime', {});
  if (!canExtend(listed.transactionTimestamp, time, client.network))
    throw new AppError('already-extended', msg('nxt.error.alreadyExtended'));
  return ownContent({ body: { kind: 'extend', uploadId: BigInt(id), content: file } });
}
