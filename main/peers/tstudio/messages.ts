import { z } from 'zod';

const PROTOCOL_VERSION = 2;
/** A phone refuses an offer of any later version. */
export const PACKAGE_VERSION = 7;
/** A phone reads no more than this of a beacon. */
const MAX_BEACON_BYTES = 1024;
const MAX_LABEL_CHARACTERS = 120;

const Port = z.number().int().min(1).max(65_535);
const Label = z.string().transform((text) => text.slice(0, MAX_LABEL_CHARACTERS));
/** A phone ends on a uuid that it cannot parse, so one that we would echo is checked too. */
const Uuid = z.guid();
/** A phone uses the id as a path, and ends on one of under three characters. */
const ProjectId = z.string().regex(/^[\p{L}\p{N}][\p{L}\p{N}_-]{2,199}$/u);

const Beacon = z.object({ version: z.literal(PROTOCOL_VERSION), port: Port });
const KeyLine = z.object({ key: z.string() });

const Identity = z.object({ name: Label, id: z.string().max(256), device: Label });
export type Identity = z.infer<typeof Identity>;

const Alert = z.object({
  request: z.literal('alert-target-translation'),
  uuid: Uuid,
  context: z.object({ target_translation_id: ProjectId, project_name: Label, target_language_name: Label }),
});
const FetchRequest = z.object({
  request: z.literal('target-translation'),
  uuid: Uuid,
  context: z.object({ target_translation_id: ProjectId }),
});
const FetchReply = z.object({
  request: z.literal('target-translation'),
  uuid: Uuid,
  // A phone ends on a size of zero.
  context: z.object({ size: z.number().int().positive(), port: Port }),
});

export interface ProjectLabel {
  id: string;
  name: string;
  language: string;
}

/** The only requests that a phone survives. There is no way to build another. */
export type Message =
  | { type: 'alert'; uuid: string; project: ProjectLabel }
  | { type: 'fetch'; uuid: string; projectId: string }
  | { type: 'file'; uuid: string; size: number; port: number };
export type OutgoingMessage = Exclude<Message, { type: 'file' }> | (Message & { type: 'file'; name: string });

/** Escapes `/` as Android's JSON writer does. */
const stringify = (value: object): string => JSON.stringify(value).replaceAll('/', '\\/');

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export const isSafeProjectId = (id: string): boolean => ProjectId.safeParse(id).success;

export const encodeBeacon = (port: number): Buffer =>
  Buffer.from(stringify({ port, version: PROTOCOL_VERSION }));

/** The TCP port that the beacon names. */
export function decodeBeacon(datagram: Buffer): number | undefined {
  return Beacon.safeParse(parseJson(datagram.toString('utf8', 0, MAX_BEACON_BYTES))).data?.port;
}

export const encodeKeyLine = (key: string): string => stringify({ key });
export const decodeKeyLine = (line: string): string | undefined =>
  KeyLine.safeParse(parseJson(line)).data?.key;

export const encodeIdentity = ({ name, id, device }: Identity): string => stringify({ name, id, device });
export const decodeIdentity = (text: string): Identity | undefined =>
  Identity.safeParse(parseJson(text)).data;

/** A phone's id is a SHA-256 in decimal. Ours is our device id in that form, so that Satchels know each other. */
export const toDecimalId = (sha256Hex: string): string => BigInt(`0x${sha256Hex}`).toString();

/** The Satchel that this device is, if it is one. */
export function satchelIdOf({ id, device }: Identity): string | undefined {
  return device === 'desktop' && /^\d{1,78}$/.test(id)
    ? BigInt(id).toString(16).padStart(64, '0')
    : undefined;
}

function checked(schema: z.ZodType, request: object): string {
  schema.parse(request);
  return stringify(request);
}

/** Fields come in a phone's own order. Throws rather than encode what would end the app on a phone. */
export function encodeMessage(message: OutgoingMessage): string {
  const { uuid } = message;
  switch (message.type) {
    case 'alert': {
      const context = {
        target_translation_id: message.project.id,
        package_version: PACKAGE_VERSION,
        target_language_name: message.project.language,
        progress: 0,
        project_name: message.project.name,
      };
      return checked(Alert, { request: 'alert-target-translation', context, uuid });
    }
    case 'fetch': {
      const context = { target_translation_id: message.projectId };
      return checked(FetchRequest, { request: 'target-translation', context, uuid });
    }
    case 'file': {
      const context = { size: message.size, port: message.port, name: message.name };
      return checked(FetchReply, { request: 'target-translation', context, uuid });
    }
  }
}

/** Nothing for what is not understood: the protocol has no way to say so. */
export function decodeMessage(text: string): Message | undefined {
  const json = parseJson(text);
  const alert = Alert.safeParse(json).data;
  if (alert) {
    const { target_translation_id: id, project_name: name, target_language_name: language } = alert.context;
    return { type: 'alert', uuid: alert.uuid, project: { id, name, language } };
  }
  const reply = FetchReply.safeParse(json).data;
  if (reply) return { type: 'file', uuid: reply.uuid, ...reply.context };
  const request = FetchRequest.safeParse(json).data;
  return request && { type: 'fetch', uuid: request.uuid, projectId: request.context.target_translation_id };
}
