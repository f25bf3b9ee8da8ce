import { z } from 'zod';
import { call, Id, nothing, Words } from './define';

export const Step = z.enum(['translation', 'wallet', 'link', 'payment']);
export type Step = z.infer<typeof Step>;

export const Visit = z.object({
  deviceId: Id,
  projectId: Id,
  /** `open` was not begun, or was turned down; `waiting` is for the user to answer. */
  steps: z.record(Step, z.enum(['open', 'waiting', 'done'])),
  /** The alert that the waiting step has raised. */
  alert: z.object({ kind: z.string(), subject: z.string() }).optional(),
  /** What the neighbour's screen would show while the two link. */
  code: z.string().optional(),
  /** Why the neighbour's last step failed. */
  problem: Words.optional(),
});
export type Visit = z.infer<typeof Visit>;
export type VisitData = z.input<typeof Visit>;

export const neighbourCalls = {
  /** Starts a second core on loopback, which takes the user through the main job. */
  'neighbour.invite': call(nothing, nothing),
  'neighbour.visit': call(nothing, Visit.nullable()),
  /** Has the neighbour do a step that was turned down, or do one again. */
  'neighbour.repeat': call(z.object({ step: Step.exclude(['wallet']) }), nothing),
  'neighbour.dismiss': call(nothing, nothing),
};

export const neighbourEvents = { 'neighbour.changed': nothing };
