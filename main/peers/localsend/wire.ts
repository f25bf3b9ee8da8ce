import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { parseOrFail } from '../../../shared/parse';
import { MAX_TEXT_LENGTH } from '../../../shared/sharing-limits';
import { inSlices } from '../transfers/slices';

export const API = '/api/localsend/v2';
const PROTOCOL_VERSION = '2.2';
const MAX_LABEL_CHARACTERS = 120;
export const MAX_DEVICE_BYTES = 16 * 1024;
/** Room for the most files that an offer may hold, or for small pictures that phones send as previews. */
export const MAX_OFFER_BYTES = 32_000_000;
const MAX_OFFER_FILES = 50_000;

/** Only the sender sees these, so they are not in the catalogue. */
const OFFER_PROBLEMS = {
  malformed: 'The offer is not one that LocalSend would send',
  empty: 'The offer holds no files.',
  tooManyFiles: `The offer holds more than ${MAX_OFFER_FILES} files.`,
  textTooLong: `The message is longer than ${MAX_TEXT_LENGTH} characters.`,
};

/** LocalSend sends `null` and leaves keys out alike; a side detail that is malformed is just not there. */
const optional = <Schema extends z.ZodType>(schema: Schema): z.ZodCatch<z.ZodOptional<Schema>> =>
  schema.optional().catch(undefined);

const Label = z.string().transform((text) => text.slice(0, MAX_LABEL_CHARACTERS));
const Sha256 = z.hash('sha256').toLowerCase();
const Token = z.string().min(1).max(256);

const Device = z.object({
  alias: Label,
  fingerprint: Token,
  deviceModel: optional(Label),
  deviceType: z.enum(['mobile', 'desktop', 'web', 'headless', 'server']).catch('desktop'),
  port: z.number().int().min(1).max(65_535).nullish(),
  protocol: z.enum(['https', 'http']).nullish(),
  /** Our extension: the same device under Satchel's own protocol. */
  satchelId: optional(Sha256),
});
export type DeviceObject = z.infer<typeof Device>;

const Datagram = Device.extend({ announce: optional(z.boolean()), announcement: optional(z.boolean()) });

const OfferedFile = z.object({
  fileName: z.string().min(1).max(4096),
  size: z.number().int().nonnegative(),
  fileType: optional(z.string()),
  sha256: Sha256.nullish(),
  hash: optional(Sha256),
  preview: optional(z.string()),
  metadata: optional(z.object({ modified: optional(z.iso.datetime({ offset: true })) })),
});

/** By file id. `parseFiles` checks the entries. */
const FileTable = z.custom<Record<string, unknown>>(
  (files) => typeof files === 'object' && files !== null && !Array.isArray(files),
  'expected an object',
);
const Offer = z.object({ info: Device, files: FileTable });
const Answer = z.object({ sessionId: Token, files: FileTable });

export interface Grant {
  sessionId: string;
  /** The token of each file that the receiver wants, by file id. */
  files: Record<string, string>;
}

export interface WireFile {
  id: string;
  path: string;
  size: number;
  sha256?: string;
  /** Unix milliseconds. */
  modified?: number;
}

export type WireOffer = { device: DeviceObject } & ({ text: string } | { files: WireFile[] });

export interface OwnDevice {
  alias: string;
  fingerprint: string;
  port: number;
  satchelId: string;
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString('utf8'));
  } catch {
    return undefined;
  }
}

/** With every optional key, since some implementations demand them all. Without `version`, 1.17 uses v1 routes. */
export function encodeDevice(own: OwnDevice): object {
  const fixed = { version: PROTOCOL_VERSION, deviceModel: 'Satchel', deviceType: 'desktop' };
  return { ...own, ...fixed, protocol: 'https', download: false };
}

export const decodeDevice = (bytes: Buffer): DeviceObject | undefined =>
  Device.safeParse(parseJson(bytes)).data;

export function encodeDatagram(own: OwnDevice, wantsAnswer: boolean): Buffer {
  return Buffer.from(
    JSON.stringify({ ...encodeDevice(own), announce: wantsAnswer, announcement: wantsAnswer }),
  );
}

export function decodeDatagram(bytes: Buffer): { device: DeviceObject; wantsAnswer: boolean } | undefined {
  const datagram = bytes.length <= MAX_DEVICE_BYTES ? Datagram.safeParse(parseJson(bytes)).data : undefined;
  if (!datagram) return undefined;
  const { announce, announcement, ...device } = datagram;
  return { device, wantsAnswer: announce ?? announcement ?? true };
}

/** Each of `parts` holds members of the file table, as JSON without its braces. */
function offerOf(own: OwnDevice, parts: Buffer[]): Buffer {
  const head = `{"info":${JSON.stringify(encodeDevice(own))},"files":{`;
  const members = parts.flatMap((part, index) => (index === 0 ? [part] : [Buffer.from(','), part]));
  return Buffer.concat([Buffer.from(head), ...members, Buffer.from('}}')]);
}

const membersOf = (files: { id: string }[]): Buffer =>
  Buffer.from(files.map((file) => `${JSON.stringify(file.id)}:${JSON.stringify(file)}`).join(','));

/** A file never gets a `preview`: a text file with one would be shown as a message, and not saved. */
export async function encodeFileOffer(
  own: OwnDevice,
  files: (WireFile & { fileType: string })[],
): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const slice of inSlices(files)) {
    const described = slice.map(({ id, path, size, fileType, sha256, modified }) => ({
      id,
      fileName: path,
      size,
      fileType,
      sha256,
      // As 1.17 spells it.
      hash: sha256,
      metadata: modified === undefined ? undefined : { modified: new Date(modified).toISOString() },
    }));
    parts.push(membersOf(described));
  }
  return offerOf(own, parts);
}

export function encodeTextOffer(own: OwnDevice, id: string, text: string): Buffer {
  const file = {
    id,
    fileName: `${id}.txt`,
    size: Buffer.byteLength(text),
    fileType: 'text/plain',
    preview: text,
  };
  return offerOf(own, [membersOf([file])]);
}

/** In slices: checking 50,000 files at once would stall the core. */
async function* parseFiles<Item>(
  table: Record<string, unknown>,
  item: z.ZodType<Item>,
  failure: Parameters<typeof parseOrFail>[2],
): AsyncGenerator<[id: string, item: Item]> {
  const Slice = z.object({ files: z.record(Token, item) });
  for await (const ids of inSlices(Object.keys(table))) {
    const files = Object.fromEntries(ids.map((id) => [id, table[id]]));
    yield* Object.entries(parseOrFail(Slice, { files }, failure).files);
  }
}

export async function decodeOffer(bytes: Buffer): Promise<WireOffer> {
  const failure = { code: 'bad-offer', problem: OFFER_PROBLEMS.malformed };
  const { info: device, files: table } = parseOrFail(Offer, parseJson(bytes), failure);
  const files: WireFile[] = [];
  let text: string | undefined;
  for await (const [id, file] of parseFiles(table, OfferedFile, failure)) {
    const { fileName: path, size, sha256, hash, metadata } = file;
    const modified = metadata?.modified === undefined ? undefined : Date.parse(metadata.modified);
    if (files.push({ id, path, size, sha256: sha256 ?? hash, modified }) > MAX_OFFER_FILES)
      throw new AppError('bad-offer', OFFER_PROBLEMS.tooManyFiles);
    // A message is a lone text file with a preview.
    text = files.length === 1 && /^text(\/|$)/.test(file.fileType ?? '') ? file.preview : undefined;
  }
  if (files.length === 0) throw new AppError('bad-offer', OFFER_PROBLEMS.empty);
  if (text === undefined) return { device, files };
  if (text.length > MAX_TEXT_LENGTH) throw new AppError('bad-offer', OFFER_PROBLEMS.textTooLong);
  return { device, text };
}

export async function decodeGrant(bytes: Buffer): Promise<Grant> {
  const failure = { code: 'bad-message', problem: msg('otherApps.localsend.error.badAnswer') };
  const { sessionId, files: table } = parseOrFail(Answer, parseJson(bytes), failure);
  const files: Grant['files'] = {};
  for await (const [id, token] of parseFiles(table, Token, failure)) files[id] = token;
  return { sessionId, files };
}
