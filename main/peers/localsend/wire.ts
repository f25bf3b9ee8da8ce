import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { parseOrFail } from '../../../shared/parse';
import { MAX_TEXT_LENGTH } from '../../../shared/sharing-limits';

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

const Offer = z.object({ info: Device, files: z.record(Token, OfferedFile) });
const Grant = z.object({ sessionId: Token, files: z.record(Token, Token) });
export type Grant = z.infer<typeof Grant>;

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

function offerOf(own: OwnDevice, files: { id: string }[]): Buffer {
  const byId = Object.fromEntries(files.map((file) => [file.id, file]));
  return Buffer.from(JSON.stringify({ info: encodeDevice(own), files: byId }));
}

/** A file never gets a `preview`: a text file with one would be shown as a message, and not saved. */
export function encodeFileOffer(own: OwnDevice, files: (WireFile & { fileType: string })[]): Buffer {
  return offerOf(
    own,
    files.map(({ id, path, size, fileType, sha256, modified }) => ({
      id,
      fileName: path,
      size,
      fileType,
      sha256,
      // As 1.17 spells it.
      hash: sha256,
      metadata: modified === undefined ? undefined : { modified: new Date(modified).toISOString() },
    })),
  );
}

export function encodeTextOffer(own: OwnDevice, id: string, text: string): Buffer {
  const file = {
    id,
    fileName: `${id}.txt`,
    size: Buffer.byteLength(text),
    fileType: 'text/plain',
    preview: text,
  };
  return offerOf(own, [file]);
}

export function decodeOffer(bytes: Buffer): WireOffer {
  const problem = OFFER_PROBLEMS.malformed;
  const { info: device, files } = parseOrFail(Offer, parseJson(bytes), { code: 'bad-offer', problem });
  const entries = Object.entries(files);
  const first = entries[0]?.[1];
  if (!first) throw new AppError('bad-offer', OFFER_PROBLEMS.empty);
  if (entries.length > MAX_OFFER_FILES) {
    throw new AppError('bad-offer', OFFER_PROBLEMS.tooManyFiles);
  }
  if (entries.length === 1 && first.preview !== undefined && /^text(\/|$)/.test(first.fileType ?? '')) {
    if (first.preview.length > MAX_TEXT_LENGTH) {
      throw new AppError('bad-offer', OFFER_PROBLEMS.textTooLong);
    }
    return { device, text: first.preview };
  }
  return {
    device,
    files: entries.map(([id, { fileName, size, sha256, hash, metadata }]) => ({
      id,
      path: fileName,
      size,
      sha256: sha256 ?? hash,
      modified: metadata?.modified === undefined ? undefined : Date.parse(metadata.modified),
    })),
  };
}

export function decodeGrant(bytes: Buffer): Grant {
  const problem = msg('otherApps.localsend.error.badAnswer');
  return parseOrFail(Grant, parseJson(bytes), { code: 'bad-message', problem });
}
