import type { Diagnosis } from '../../../../shared/contract/peers';
import { errorCode } from '../../../../shared/errors';
import { createRateLimit } from '../../../support/rate-limit';
import type { Job, Scheduler } from '../../../support/scheduler';
import { cleanLabel } from '../../devices/names';
import type { Announcement } from './announcements';

const MAX_CANDIDATES = 512;
const MAX_DIALLING = 64;
const RETRY_WAITS_MS = [250, 1000, 2000, 4000];
const STEADY_WAIT_MS = 10_000;
/** When two devices hear each other, one of them waits, so that they seldom open two channels. */
const TIE_BREAK_MS = 60;
const HEARD_FOR_MS = 120_000;

type Outcome = Diagnosis['heard'][number]['outcome'];

/** Where a device may be. */
interface Candidate {
  announcement: Announcement;
  heardAt?: number;
  outcome: Outcome;
  failures: number;
  nextAttempt: Job;
  /** The addresses that are being tried now. */
  dialling: Set<string>;
}

interface DiallerOptions {
  scheduler: Scheduler;
  ownId: string;
  dial: (announcement: Announcement) => Promise<unknown>;
  admits: (deviceId: string) => boolean;
  isNear: (deviceId: string) => boolean;
  /** Whether to keep trying a device that is not heard. */
  isSought: (deviceId: string) => boolean;
  onChange: () => void;
}

/** Opens a channel to each device that is heard or remembered, and again when one drops. */
export interface Dialler {
  heard(announcement: Announcement): void;
  /** Looks for a device where it was before. */
  seek(announcement: Announcement): void;
  left(deviceId: string): void;
  report(): Diagnosis['heard'];
  close(): void;
}

export function createDialler({
  scheduler,
  ownId,
  dial,
  admits,
  isNear,
  isSought,
  onChange,
}: DiallerOptions): Dialler {
  const candidates = new Map<string, Candidate>();
  const rate = createRateLimit({ count: 4, perMs: 1000 });
  let dialling = 0;
  let isClosed = false;

  function schedule(candidate: Candidate, waitMs: number | undefined): void {
    if (!isClosed && waitMs !== undefined) candidate.nextAttempt.wake(waitMs);
  }

  function newCandidate(announcement: Announcement): Candidate {
    const candidate: Candidate = {
      announcement,
      outcome: 'connecting',
      failures: 0,
      dialling: new Set(),
      // Not awaited, so that a dial to a dead address holds up none to a new one.
      nextAttempt: scheduler.add('Dialling a device', () => void attempt(candidate), { immediate: true }),
    };
    return candidate;
  }

  async function attempt(candidate: Candidate): Promise<void> {
    const { announcement } = candidate;
    const target = JSON.stringify([announcement.addresses, announcement.port]);
    if (isNear(announcement.deviceId) || !admits(announcement.deviceId) || candidate.dialling.has(target))
      return;
    if (dialling >= MAX_DIALLING || !rate.take(announcement.deviceId)) return schedule(candidate, 1000);
    dialling++;
    candidate.dialling.add(target);
    try {
      await dial(announcement);
      candidate.outcome = 'connecting';
    } catch (error) {
      if (isClosed) return;
      candidate.outcome = errorCode(error) === 'not-admitted' ? 'refused' : 'unreachable';
      const retry = candidate.outcome === 'refused' ? undefined : RETRY_WAITS_MS[candidate.failures++];
      schedule(candidate, retry ?? (isSought(announcement.deviceId) ? STEADY_WAIT_MS : undefined));
    } finally {
      dialling--;
      candidate.dialling.delete(target);
    }
    onChange();
  }

  function follow(announcement: Announcement, waitMs: number): Candidate {
    const candidate = candidates.get(announcement.deviceId) ?? newCandidate(announcement);
    // The map keeps the order of use, so that a flood of made-up devices pushes out only the stalest.
    candidates.delete(announcement.deviceId);
    candidates.set(announcement.deviceId, Object.assign(candidate, { announcement }));
    const [oldest] = candidates.values();
    if (oldest && candidates.size > MAX_CANDIDATES) {
      oldest.nextAttempt.cancel();
      candidates.delete(oldest.announcement.deviceId);
    }
    if (isNear(announcement.deviceId)) return candidate;
    candidate.nextAttempt.cancel();
    schedule(candidate, waitMs);
    return candidate;
  }

  return {
    heard(announcement) {
      if (announcement.deviceId === ownId) return;
      const earlier = candidates.get(announcement.deviceId);
      const isNew = earlier?.heardAt === undefined;
      // A device on two networks is heard on each in turn.
      const before = earlier?.announcement.port === announcement.port ? earlier.announcement.addresses : [];
      const addresses = [...new Set([...announcement.addresses, ...before])].slice(0, 8).sort();
      const waitMs = ownId < announcement.deviceId ? 0 : TIE_BREAK_MS;
      follow({ ...announcement, addresses }, waitMs).heardAt = Date.now();
      if (isNew) onChange();
    },
    seek(announcement) {
      const heard = candidates.get(announcement.deviceId);
      const isFresh = heard?.heardAt !== undefined && Date.now() - heard.heardAt < HEARD_FOR_MS;
      follow(isFresh ? heard.announcement : announcement, 0).failures = 0;
    },
    left(deviceId) {
      const candidate = candidates.get(deviceId);
      if (!candidate) return;
      candidate.failures = 0;
      schedule(candidate, RETRY_WAITS_MS[0]);
    },
    report: () =>
      [...candidates.values()].flatMap(
        ({ announcement: { deviceId, name, addresses, port }, heardAt: at, outcome }) => {
          if (at === undefined || Date.now() - at > HEARD_FOR_MS) return [];
          const now = isNear(deviceId) ? 'connected' : admits(deviceId) ? outcome : 'hidden';
          return [{ name: cleanLabel(name), addresses, port, at, outcome: now }];
        },
      ),
    close() {
      isClosed = true;
      for (const { nextAttempt } of candidates.values()) nextAttempt.cancel();
    },
  };
}
