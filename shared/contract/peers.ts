import { z } from 'zod';
import { ProjectName } from './content';
import { MAX_NAME_LENGTH } from '../sharing-limits';
import { call, FilePath, Id, nothing } from './define';

const Name = z.string().trim().min(1).max(MAX_NAME_LENGTH);
const DeviceRef = z.object({ deviceId: Id });

export const DeviceKind = z.enum(['satchel', 'tstudio', 'localsend']);
export type DeviceKind = z.infer<typeof DeviceKind>;

export const ContentKind = z.enum(['files', 'text', 'project']);
export type ContentKind = z.infer<typeof ContentKind>;

export const Visibility = z.enum(['everyone', 'verified', 'off']);
export type Visibility = z.infer<typeof Visibility>;

export const DeviceView = z.object({
  id: Id,
  kind: DeviceKind,
  /** What the user renamed the device to, else what it calls itself. */
  name: z.string(),
  /** A few characters that tell two devices of one name apart. */
  tag: z.string(),
  form: z.enum(['computer', 'phone', 'tablet']),
  near: z.boolean(),
  /** The device is remembered, because the user has dealt with it. */
  known: z.boolean(),
  address: z.string().nullable(),
  /** What can be offered to the device now. */
  takes: z.array(ContentKind),
  verified: z.boolean(),
  autoAccept: z.boolean(),
  blocked: z.boolean(),
  /** The device uses the name of a device that we know under another key. */
  keyChanged: z.boolean(),
});
export type DeviceView = z.infer<typeof DeviceView>;

export const ProjectSummary = z.object({
  id: z.string(),
  name: z.string(),
  language: z.string(),
  /** The finished share of the chunks that it holds, where the sender says. */
  progress: z.number().nullable(),
});
export type ProjectSummary = z.infer<typeof ProjectSummary>;
export const OfferedProjectView = ProjectSummary.extend({ name: ProjectName });

const SharingSettings = z.object({ name: Name, visibility: Visibility, folder: FilePath });

const Diagnosis = z.object({
  port: z.number().nullable(),
  /** The first and last port that downloads are served from, while those are free. */
  downloadPorts: z.tuple([z.number(), z.number()]).nullable(),
  interfaces: z.array(
    z.object({ name: z.string(), address: z.string(), isLoopback: z.boolean(), announcing: z.boolean() }),
  ),
  heard: z.array(
    z.object({
      name: z.string(),
      addresses: z.array(z.string()),
      port: z.number(),
      at: z.number(),
      outcome: z.enum(['connecting', 'connected', 'unreachable', 'refused', 'hidden']),
    }),
  ),
});
export type Diagnosis = z.infer<typeof Diagnosis>;

const Verification = z.object({
  deviceName: z.string(),
  code: z.string(),
  state: z.enum(['comparing', 'waiting', 'verified', 'refused']),
});
export type Verification = z.infer<typeof Verification>;

export const peersCalls = {
  /** The devices that are near, then those that are remembered. */
  'peers.list': call(nothing, z.array(DeviceView)),
  'peers.self': call(nothing, SharingSettings.extend({ tag: z.string(), port: z.number().nullable() })),
  'peers.configure': call(SharingSettings.partial(), nothing),
  /** `HOST`, `HOST:PORT` or `[IPV6]:PORT`. With `keep`, the device is looked for there whenever it is away. */
  'peers.add': call(
    z.object({ address: z.string().trim().min(1).max(300), keep: z.boolean().default(true) }),
    DeviceView,
  ),
  'peers.update': call(
    DeviceRef.extend({
      /** Null goes back to the device's own name. */
      name: Name.nullable().optional(),
      autoAccept: z.boolean().optional(),
      blocked: z.boolean().optional(),
    }),
    nothing,
  ),
  'peers.forget': call(DeviceRef, nothing),
  'peers.diagnose': call(nothing, Diagnosis),
  /** Puts one short code on both screens. */
  'peers.verify': call(DeviceRef, nothing),
  'peers.verification': call(DeviceRef, Verification.nullable()),
  'peers.answerVerification': call(
    DeviceRef.extend({ code: z.string().max(16), matches: z.boolean() }),
    nothing,
  ),
  /** What that device's owner marked as shared. */
  'peers.shared': call(
    DeviceRef.extend({ preferredLanguages: z.array(z.string().max(64)).max(32).default([]) }),
    z.array(OfferedProjectView),
  ),
};

export const peersEvents = { 'peers.changed': nothing };
