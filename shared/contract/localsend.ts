import { z } from 'zod';
import { isLocalSendPort, LOCALSEND_PIN } from '../localsend-settings';
import { call, nothing } from './define';
import { OtherAppStatus } from './other-apps';

export const LocalSendSettings = z.object({
  enabled: z.boolean(),
  /** What senders must enter. */
  pin: z.string().regex(LOCALSEND_PIN, 'expected up to 32 letters, digits or hyphens').nullable(),
  /** For discovery and transfers. It must be the one that the other devices use. */
  port: z.number().refine(isLocalSendPort, 'expected a port from 1024 to 65535'),
});

export const localsendCalls = {
  'localsend.status': call(nothing, OtherAppStatus.extend(LocalSendSettings.shape)),
  'localsend.configure': call(LocalSendSettings.partial(), nothing),
};

export const localsendEvents = { 'localsend.changed': nothing };
