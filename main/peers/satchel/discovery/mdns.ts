import { randomBytes } from 'node:crypto';
import type { Context } from '../../../context';
import { isOnLink, type NetworkInterface } from '../../interfaces';
import { readAnnouncements, SERVICE, type Announcement, type DnsRecord } from './announcements';
import { openMdnsSocket, serviceRecords, type Question } from './bonjour-adapter';

/** Early repeats make up for lost packets. */
const EARLY_WAITS_MS = [300, 700, 2000, 4000, 8000];
const STEADY_WAIT_MS = 15_000;
const ANNOUNCED_ROUNDS = 5;
/** RFC 6762 lets a record be multicast once a second. Without that, fifty devices starting drown each other. */
const ANSWER_GAP_MS = 1000;
const TTL_SECONDS = 120;
const MAX_LABEL_BYTES = 50;

export interface OwnAnnouncement {
  deviceId: string;
  /** Left out while only verified devices may see this one. */
  name: string | undefined;
  port: number;
}

export interface MdnsService {
  isWorking(): boolean;
  close(): Promise<void>;
}

/** Under a made-up host name, so as not to give away the computer's, and with one interface's address. */
function recordsFor({ deviceId, name, port }: OwnAnnouncement, address: string): DnsRecord[] {
  // Random, so that no probing is needed and a new address never meets a cached old one.
  const unique = randomBytes(4).toString('hex');
  const host = `satchel-${unique}.local`;
  const { read } = new TextEncoder().encodeInto(name ?? '', new Uint8Array(MAX_LABEL_BYTES));
  const label = `${name?.slice(0, read) ?? 'Satchel'} ${unique}`;
  const txt = { v: '1', id: deviceId, ...(name && { name }) };
  return [
    ...serviceRecords({ name: label, type: 'satchel', host, port, txt }),
    { name: host, type: 'A', data: address },
  ].map((record) => ({ ...record, ttl: TTL_SECONDS }));
}

/** Announces and listens on one interface: on a shared socket, a VPN's route would take every announcement. */
export function startMdns(
  { log, scheduler }: Pick<Context, 'log' | 'scheduler'>,
  link: NetworkInterface,
  own: OwnAnnouncement,
  onAnnouncement: (announcement: Announcement) => void,
): MdnsService {
  const records = recordsFor(own, link.address);
  const ourNames = new Set(records.map(({ name }) => name.toLowerCase()));
  const answeredAt = new Map<string, number>();
  const rounds = scheduler.add('Looking for other Satchels', runRound, { immediate: true });
  const lateAnswer = scheduler.add('Answering a discovery query', announce, { immediate: true });
  let isWorking = true;
  let hasJoined = false;
  let browsesHeard = 0;
  let round = 0;

  // On Linux each socket also gets the packets of the other interfaces.
  const isForThisLink = (source: string): boolean => !link.isLoopback || isOnLink(source, link);

  function onError(error: unknown): void {
    if (isWorking) log.warn(`Discovery failed on ${link.name}`, error);
    isWorking = false;
  }

  function announce(): void {
    lateAnswer.cancel();
    socket.send(records, (error) => (error ? onError(error) : (isWorking = true)));
  }

  function onQuery(questions: Question[], source: string): void {
    if (!isForThisLink(source)) return;
    for (const question of questions.filter(({ name }) => ourNames.has(name.toLowerCase()))) {
      if (question.name === SERVICE && isOnLink(source, link)) browsesHeard++;
      const key = `${question.type} ${question.name.toLowerCase()}`;
      const wait = (answeredAt.get(key) ?? -Infinity) + ANSWER_GAP_MS - performance.now();
      if (wait > 0) {
        lateAnswer.wake(wait);
        continue;
      }
      answeredAt.set(key, performance.now());
      socket.answer(question);
    }
  }

  function runRound(): number {
    if (round < ANNOUNCED_ROUNDS) announce();
    // Answers are multicast, so another device's question serves this one too. One of those heard is our own.
    const isAsking = browsesHeard <= 1;
    browsesHeard = isAsking ? 0 : 1;
    if (isAsking) socket.ask({ name: SERVICE, type: 'PTR' });
    return EARLY_WAITS_MS[round++] ?? STEADY_WAIT_MS;
  }

  const socket = openMdnsSocket({
    address: link.address,
    records,
    onError,
    onQuery,
    onResponse(heard, source) {
      if (isForThisLink(source)) readAnnouncements(heard, source).forEach(onAnnouncement);
    },
    onJoin() {
      hasJoined = true;
      rounds.wake();
    },
  });

  return {
    isWorking: () => hasJoined && isWorking,
    async close() {
      socket.stopListening();
      rounds.cancel();
      lateAnswer.cancel();
      const goodbye = records
        .filter(({ name }) => !name.startsWith('_services'))
        .map((record) => ({ ...record, ttl: 0 }));
      if (hasJoined) await new Promise((sent) => socket.send(goodbye, sent));
      await socket.close();
    },
  };
}
