import { z } from 'zod';
import { translate } from '../messages/translate';
import { standardName } from '../project-names';

/** For results only: the name of a book or an edition, in the caller's language if it is the usual English one. */
export const ProjectName = z.string().transform((name) => translate(standardName(name)));

export const Sha256 = z.string().regex(/^[0-9a-f]{64}$/, 'expected a SHA-256 in lower-case hex');

/** One exact content, as a payment request names it. It is small and bounded, so it can go on a wire. */
export const Work = z.object({
  kind: z.enum(['project', 'file']),
  /** A project's id or a file's name: it tells another version of a work from an unknown one. */
  key: z.string().min(1).max(255),
  title: z.string().min(1).max(255),
  sha256: Sha256,
});
export type Work = z.infer<typeof Work>;

/** What travels with a work. It only says where to look: the date and the address come from one's own node. */
export const Receipt = z.object({
  version: z.literal(1),
  network: z.string().regex(/^[a-z0-9-]{1,40}$/),
  transaction: z.string().regex(/^[\w+/=-]{1,128}$/),
  sha256: Sha256,
});
export type Receipt = z.infer<typeof Receipt>;
