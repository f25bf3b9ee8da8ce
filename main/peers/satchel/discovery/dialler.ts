import type { Diagnosis } from '../../../../shared/contract/peers';
import { errorCode } from '../../../../shared/errors';
import { createRateLimit } from '../../../support/rate-limit';
import { cleanLabel } from '../../devices/names';
import type { Sighting } from './announcements';

const MAX_LEADS = 512;
const MAX_DIALLING = 64;
const RETRY_WAITS_MS = [250, 1000, 2000, 4000];
const STEADY_WAIT_MS = 10_000;
/** When two devices hear each other, one of them waits, so that they seldom open two channels. */
const COURTESY_MS = 60;
const HEARD_FOR_MS = 120_000;

type Outcome = Diagnosis['heard'][number]['outcome'];

/** Where a device may be. */
interface Lead {
  sighting: Sighting;
  heardAt?: number;
  outcome: Outcome;
  failures: number;
  timer?: NodeJS.Timeout;
  /** The addresses that are being tried now. */
  dialling: Set<string>;
}

interface DiallerOptions {
  ownId: string;
  dial: (sighting: Sighting) => Promise<unknown>;
  admits: (deviceId: string) => boolean;
  isNear: (deviceId: string) => boolean;
  /** Whether to keep trying a device that is not heard. */
  isSought: (deviceId: string) => boolean;
  onChange: () => void;
}

/** Opens a channel to each device that is heard or remembered, and again when one drops. */
export interface Dialler {
  heard(sighting: Sighting): void;
  /** Looks for a device where it was before. */
  seek(sighting: Sighting): void;
  left(deviceId: string): void;
  report(): Diagnosis['heard'];
  close(): void;
}

export function createDialler({ ownId, dial, admits, isNear, isSought, onChange }: DiallerOptions): Dialler {
  const leads = new Map<string, Lead>();
  const rate = createRateLimit({ count: 4, perMs: 1000 });
  let dialling = 0;
  let isClosed = false;

  function schedule(lead: Lead, waitMs: number | undefined): void {
    if (isClosed || lead.timer || waitMs === undefined) return;
    lead.timer = setTimeout(() => {
      lead.timer = undefined;
      void attempt(lead);
    }, waitMs);
  }

  async function attempt(lead: Lead): Promise<void> {
    const { sighting } = lead;
    const place = JSON.stringify([sighting.addresses, sighting.port]);
    if (isNear(sighting.deviceId) || !admits(sighting.deviceId) || lead.dialling.has(place)) return;
    if (dialling >= MAX_DIALLING || !rate.take(sighting.deviceId)) return schedule(lead, 1000);
    dialling++;
    lead.dialling.add(place);
    try {
      await dial(sighting);
      lead.outcome = 'connecting';
    } catch (error) {
      if (isClosed) return;
      lead.outcome = errorCode(error) === 'not-admitted' ? 'refused' : 'unreachable';
      const retry = lead.outcome === 'refused' ? undefined : RETRY_WAITS_MS[lead.failures++];
      schedule(lead, retry ?? (isSought(sighting.deviceId) ? STEADY_WAIT_MS : undefined));
    } finally {
      dialling--;
      lead.dialling.delete(place);
    }
    onChange();
  }

  function follow(sighting: Sighting, waitMs: number): Lead {
    const lead = leads.get(sighting.deviceId) ?? {
      sighting,
      outcome: 'connecting',
      failures: 0,
      dialling: new Set(),
    };
    // The map keeps the order of use, so that a flood of made-up devices pushes out only the stalest.
    leads.delete(sighting.deviceId);
    leads.set(sighting.deviceId, Object.assign(lead, { sighting }));
    const [oldest] = leads.values();
    if (oldest && leads.size > MAX_LEADS) {
      clearTimeout(oldest.timer);
      leads.delete(oldest.sighting.deviceId);
    }
    if (isNear(sighting.deviceId)) return lead;
    clearTimeout(lead.timer);
    lead.timer = undefined;
    schedule(lead, waitMs);
    return lead;
  }

  return {
    heard(sighting) {
      if (sighting.deviceId === ownId) return;
      const earlier = leads.get(sighting.deviceId);
      const isNew = earlier?.heardAt === undefined;
      // A device on two networks is heard on each in turn.
      const before = earlier?.sighting.port === sighting.port ? earlier.sighting.addresses : [];
      const addresses = [...new Set([...sighting.addresses, ...before])].slice(0, 8).sort();
      follow({ ...sighting, addresses }, ownId < sighting.deviceId ? 0 : COURTESY_MS).heardAt = Date.now();
      if (isNew) onChange();
    },
    seek(sighting) {
      const heard = leads.get(sighting.deviceId);
      const isFresh = heard?.heardAt !== undefined && Date.now() - heard.heardAt < HEARD_FOR_MS;
      follow(isFresh ? heard.sighting : sighting, 0).failures = 0;
    },
    left(deviceId) {
      const lead = leads.get(deviceId);
      if (!lead) return;
      lead.failures = 0;
      schedule(lead, RETRY_WAITS_MS[0]);
    },
    report: () =>
      [...leads.values()].flatMap(
        ({ sighting: { deviceId, name, addresses, port }, heardAt: at, outcome }) => {
          if (at === undefined || Date.now() - at > HEARD_FOR_MS) return [];
          const now = isNear(deviceId) ? 'connected' : admits(deviceId) ? outcome : 'hidden';
          return [{ name: cleanLabel(name), addresses, port, at, outcome: now }];
        },
      ),
    close() {
      isClosed = true;
      for (const { timer } of leads.values()) clearTimeout(timer);
    },
  };
}
