import { isUtf8 } from 'node:buffer';
import { basename, extname } from 'node:path';
import type { PublishSource } from '../../../../shared/contract/catalogue';
import type { Output } from '../../../../shared/contract/client';
import type { DraftData } from '../../../../shared/contract/payments';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { fs } from '../../../support/files';
import { toText } from '../codec/bytes';
import { canExtend, LABEL_LIMITS } from '../codec/rules';
import { indexedWords, parseTags } from '../codec/tags';
import { uploadOf } from '../codec/transaction';
import { nxtNetwork } from '../networks';
import type { Services } from '../services';
import { ownContent } from '../wallet/prepare';
import { withChecksum } from './checksum';
import { fetchFile } from './genuine-file';

/** A node reads about 200 kB of a form, and text can grow ninefold on its way into one. */
const MAX_ENCODED_TEXT = 150_000;
const MAX_EXTENSION = 12;

interface Publishing {
  networkId: string;
  source: PublishSource;
}

async function openSource(
  source: PublishSource,
  { library }: Services,
): Promise<{ name: string; size: number; read: () => Promise<Uint8Array> }> {
  if ('projectId' in source) {
    const { name, bytes } = await library.publicText(source.projectId);
    return { name, size: bytes.length, read: () => Promise.resolve(bytes) };
  }
  const status = await fs.promises.stat(source.path);
  if (!status.isFile()) throw new AppError('not-a-file', msg('nxt.error.notAFile'));
  return { name: basename(source.path), size: status.size, read: () => fs.promises.readFile(source.path) };
}

/** A node would silently drop a tag that it does not like, and all that follow it. */
function checkTags(typed: string): string {
  const words = [...new Set(indexedWords(typed.replaceAll(',', ' ')))];
  const tags = words.join(' ');
  if (parseTags(tags).length === words.length && tags.length <= LABEL_LIMITS.tags) return tags;
  throw new AppError('bad-tags', msg('nxt.error.badTags'));
}

function shortFileName(name: string): string {
  const extension = extname(name).slice(0, MAX_EXTENSION);
  if (name.length <= LABEL_LIMITS.filename) return name;
  return name.slice(0, LABEL_LIMITS.filename - extension.length).replace(/\p{Surrogate}$/u, '') + extension;
}

export async function measure(
  { networkId, source }: Publishing,
  services: Services,
): Promise<Output<'catalogue.measure'>> {
  const { limits, minLifetime } = nxtNetwork(networkId);
  const { name, size } = await openSource(source, services);
  return { name: shortFileName(name), size, maxBytes: limits.taggedData, keptSeconds: minLifetime };
}

export async function draftPublish(
  {
    networkId,
    source,
    name,
    description,
    tags,
    channel,
  }: Publishing & Record<'name' | 'description' | 'tags' | 'channel', string>,
  services: Services,
): Promise<DraftData> {
  const network = nxtNetwork(networkId);
  if (network.limits.taggedData === 0)
    throw new AppError('not-supported', msg('nxt.error.filesNotHeld', { network: network.name }));
  const opened = await openSource(source, services);
  if (opened.size > network.limits.taggedData)
    throw new AppError(
      'too-large',
      msg('catalogue.publish.tooLarge', { size: opened.size, limit: network.limits.taggedData }),
    );
  const data = await opened.read();
  const isText =
    isUtf8(data) &&
    !data.includes(0) &&
    encodeURIComponent(JSON.stringify(toText(data))).length <= MAX_ENCODED_TEXT;
  const printable = (label: string): string => label.replace(/[^\P{Cc}\n]/gu, ' ');
  const body = uploadOf({
    name: printable(name),
    description: withChecksum(printable(description), data),
    tags: checkTags(tags),
    type: isText ? 'text/plain' : 'application/octet-stream',
    channel: printable(channel),
    isText,
    filename: printable(shortFileName(opened.name)),
    data,
  });
  return services.payments.draft({ networkId, content: ownContent({ body }) });
}

export async function draftExtend(
  { networkId, id }: { networkId: string; id: string },
  { clientOf, payments }: Services,
): Promise<DraftData> {
  const client = await clientOf(networkId);
  const { file, listed } = await fetchFile(client, id);
  const { time } = await client.call('getTime', {});
  if (!canExtend(listed.transactionTimestamp, time, client.network))
    throw new AppError('already-extended', msg('nxt.error.alreadyExtended'));
  return payments.draft({
    networkId,
    content: ownContent({ body: { kind: 'extend', uploadId: BigInt(id), content: file } }),
  });
}
