import { z } from 'zod';
import type { Verification } from '../../../shared/contract/peers';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { Channels, Comparison } from '../channels';

const PURPOSE = 'verify';
const ALERT = 'verify-device';
const LIFETIME_MS = 5 * 60_000;
const NO_BYTES = new Uint8Array();

const Answer = z.object({ code: z.string().max(16), matches: z.boolean() });

interface OpenVerification extends Verification {
  theyAgreed: boolean;
  timer: NodeJS.Timeout;
}

const isUndecided = ({ state }: OpenVerification): boolean => state === 'comparing' || state === 'waiting';

export interface Verifier {
  begin(deviceId: string): Promise<void>;
  view(deviceId: string): Verification | null;
  answer(deviceId: string, answer: z.infer<typeof Answer>): void;
  close(): void;
}

/** A device is verified once both users have said that their screens show the same code. */
export function createVerifier(
  { alerts, events, log }: Pick<Context, 'alerts' | 'events' | 'log'>,
  channels: Channels,
): Verifier {
  const open = new Map<string, OpenVerification>();

  function end(deviceId: string): void {
    clearTimeout(open.get(deviceId)?.timer);
    open.delete(deviceId);
    alerts.clear(ALERT, deviceId);
    events.emit('peers.changed');
  }

  function show({ deviceId, code }: Comparison): string {
    end(deviceId);
    const deviceName = channels.device(deviceId)?.name ?? t('sharing.unnamed');
    const timer = setTimeout(end, LIFETIME_MS, deviceId).unref();
    open.set(deviceId, { deviceName, code, state: 'comparing', theyAgreed: false, timer });
    return deviceName;
  }

  function move(deviceId: string, comparison: OpenVerification, state: Verification['state']): void {
    comparison.state = state === 'waiting' && comparison.theyAgreed ? 'verified' : state;
    if (comparison.state === 'verified') channels.markVerified(deviceId);
    if (comparison.state !== 'comparing') alerts.clear(ALERT, deviceId);
    events.emit('peers.changed');
  }

  channels.onCompareCode(PURPOSE, {
    answer: () => NO_BYTES,
    show(comparison) {
      alerts.raise({
        kind: ALERT,
        subject: comparison.deviceId,
        title: msg('sharing.verifyAlert.title', { deviceName: show(comparison) }),
        detail: msg('sharing.verifyAlert.detail'),
      });
    },
  });

  channels.handle('verify-answer', Answer, (deviceId, { code, matches }) => {
    const comparison = open.get(deviceId);
    if (comparison?.code !== code || !isUndecided(comparison)) return;
    comparison.theyAgreed = matches;
    move(deviceId, comparison, matches ? comparison.state : 'refused');
  });

  // A device that has left can neither answer nor hear our answer.
  events.on('peers.changed', () => {
    for (const [deviceId, comparison] of open)
      if (isUndecided(comparison) && !channels.isNear(deviceId)) end(deviceId);
  });

  return {
    begin: async (deviceId) => void show(await channels.compareCode(deviceId, PURPOSE, NO_BYTES)),
    view: (deviceId) => open.get(deviceId) ?? null,
    answer(deviceId, answer) {
      const comparison = open.get(deviceId);
      // The window names the code that it showed, so that a newer comparison cannot borrow the click.
      if (comparison?.code !== answer.code || comparison.state !== 'comparing')
        throw new AppError('comparison-over', msg('sharing.error.codeGone'));
      move(deviceId, comparison, answer.matches ? 'waiting' : 'refused');
      channels
        .request(deviceId, 'verify-answer', answer)
        .catch((error: unknown) => log.warn('The answer to a verification did not arrive', error));
    },
    close: () => [...open.keys()].forEach(end),
  };
}
