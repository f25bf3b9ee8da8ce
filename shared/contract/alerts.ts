import { z } from 'zod';
import { call, Id, nothing, Words } from './define';

export const AlertView = z.object({
  id: Id,
  /** Picks the dialog that the alert opens. */
  kind: z.string(),
  /** What that dialog is about: an offer, a request, a file. */
  subject: z.string(),
  title: Words,
  detail: Words,
  raisedAt: z.number(),
});
export type AlertView = z.infer<typeof AlertView>;
export type AlertData = z.input<typeof AlertView>;

export const alertsCalls = {
  'alerts.list': call(nothing, z.array(AlertView)),
  /** Only for a notice: any other alert stays until it is answered. */
  'alerts.dismiss': call(z.object({ id: Id }), nothing),
};

export const alertsEvents = { 'alerts.changed': nothing };
