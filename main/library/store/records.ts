import { z } from 'zod';
import { Receipt } from '../../../shared/contract/content';
import { ProjectSummary, SetAsideText } from '../../../shared/contract/library';
import { TextSchema } from '../../../shared/messages/schema';

/** An id comes from a manifest, so the contract's bound on its length is not asked of what is stored. */
const Version = z.object({
  head: z.string(),
  summary: ProjectSummary.extend({ id: z.string() }),
  setAside: z.array(SetAsideText),
});

/** A project at one moment. Its text is the commit `head`, among the project's bundles. */
export const ProjectState = Version.extend({ sender: z.string().nullable(), importedAt: z.number() });
export type ProjectState = z.infer<typeof ProjectState>;

/** A version that waits to be merged, without its git objects. */
export const WaitingVersion = Version.extend({ receipts: z.array(Receipt), warnings: z.array(TextSchema) });
export type WaitingVersion = z.infer<typeof WaitingVersion>;
