import { z } from 'zod';
import { call, nothing } from './define';
import { OtherAppStatus } from './other-apps';

/** translationStudio and BTT Writer for Android. */
export const phonesCalls = {
  'phones.status': call(nothing, OtherAppStatus),
  'phones.configure': call(z.object({ enabled: z.boolean() }), nothing),
};

export const phonesEvents = { 'phones.changed': nothing };
