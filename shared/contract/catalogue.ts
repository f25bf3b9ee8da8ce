import { z } from 'zod';
import { call, FilePath, Id, nothing } from './define';
import { DraftView } from './payments';

export const PublishedFile = z.object({
  /** The transaction that published the file. */
  id: Id,
  name: z.string(),
  description: z.string(),
  tags: z.array(z.string()),
  channel: z.string(),
  fileName: z.string(),
  size: z.number(),
  publisher: z.string(),
  mine: z.boolean(),
  /** Unix ms, as are the next two. Absent where it could not be verified. */
  publishedAt: z.number().optional(),
  /** Every node must keep the file until this time. */
  keptUntil: z.number(),
  /** This node says that it will keep the file until this time; null means for ever. */
  nodeKeepsUntil: z.number().nullable(),
  canExtend: z.boolean(),
  /**
   * `exact`: signed by the publisher, with a checksum of the file. `signed`: without one, so a node could have
   * moved bytes between its name and its start. `forged` and `unchecked` cannot be downloaded.
   */
  check: z.enum(['exact', 'signed', 'forged', 'unchecked']),
});
export type PublishedFile = z.infer<typeof PublishedFile>;

const Label = z.string().max(100);
const OnNetwork = z.object({ networkId: Id });
const OneFile = OnNetwork.extend({ id: z.string().regex(/^\d{1,20}$/) });
const Source = z.union([z.object({ path: FilePath }), z.object({ projectId: Id })]);
export type PublishSource = z.infer<typeof Source>;

export const CatalogueFilter = z.object({
  /** Words, never search syntax. */
  query: z.string().max(200).optional(),
  tag: Label.optional(),
  channel: Label.optional(),
  account: Label.optional(),
});
export type CatalogueFilter = z.infer<typeof CatalogueFilter>;

export const catalogueCalls = {
  /** Newest first. */
  'catalogue.browse': call(
    OnNetwork.extend({ ...CatalogueFilter.shape, page: z.int().min(0).max(100_000).default(0) }),
    z.object({ files: z.array(PublishedFile), more: z.boolean() }),
  ),
  /** The most used tags, or those that begin with `prefix`. */
  'catalogue.tags': call(
    OnNetwork.extend({ prefix: Label.optional() }),
    z.array(z.object({ tag: z.string(), count: z.number() })),
  ),
  /** What would be published, before anything is. It contacts no server. */
  'catalogue.measure': call(
    OnNetwork.extend({ source: Source }),
    z.object({ name: z.string(), size: z.number(), maxBytes: z.number(), keptSeconds: z.number() }),
  ),
  'catalogue.draftPublish': call(
    OnNetwork.extend({
      source: Source,
      name: z.string().trim().min(1).max(100),
      description: z.string().trim().max(900).default(''),
      tags: z.string().max(200).default(''),
      channel: Label.trim().default(''),
    }),
    DraftView,
  ),
  'catalogue.draftExtend': call(OneFile, DraftView),
  /** Verifies a file, and hands it to the library. There is no `path` where it was a translation. */
  'catalogue.download': call(OneFile, z.object({ path: FilePath.optional() })),
};

export const catalogueEvents = { 'catalogue.changed': nothing };
