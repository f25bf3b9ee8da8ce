import { randomBytes } from 'node:crypto';
import type { RemoteInfo } from 'node:dgram';
import type { EventEmitter } from 'node:events';
import { Bonjour, Service, type ServiceConfig } from 'bonjour-service';
import type { Log } from '../../../storage/log';
import { isOnLink, type NetworkInterface } from '../../interfaces';
import { readAnnouncements, SERVICE, type Announcement, type DnsRecord } from './announcements';

/** Early repeats make up for lost packets; the last wait is the steady one. */
const ROUND_WAITS_MS = [300, 700, 2000, 4000, 8000, 15_000];
const ANNOUNCED_ROUNDS = 5;
/** RFC 6762 lets a record be multicast once a second. Without that, fifty devices starting drown each other. */
const ANSWER_GAP_MS = 1000;
const TTL_SECONDS = 120;
const MAX_LABEL_BYTES = 50;

interface Packet {
  questions: { name: string; type: string }[];
  answers: DnsRecord[];
  additionals: DnsRecord[];
}

/** The `multicast-dns` socket under a `Bonjour`, which has no types. */
interface MulticastDns extends EventEmitter {
  query(name: string, type: string): void;
  respond(records: DnsRecord[], sent?: () => void): void;
}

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

/** The library would name the computer, and give the addresses of every interface, wanted or not. */
function recordsFor(
  { deviceId, name, port }: OwnAnnouncement,
  address: string,
): ReturnType<Service['records']> {
  // Random, so that no probing is needed and a new address never meets a cached old one.
  const unique = randomBytes(4).toString('hex');
  const host = `satchel-${unique}.local`;
  const { read } = new TextEncoder().encodeInto(name ?? '', new Uint8Array(MAX_LABEL_BYTES));
  const label = `${name?.slice(0, read) ?? 'Satchel'} ${unique}`;
  const txt = { v: '1', id: deviceId, ...(name && { name }) };
  const unused = (): void => undefined;
  const service = new Service({ name: label, type: 'satchel', host, port, txt }, unused, unused);
  return [
    ...service.records().filter((record) => record.name !== host),
    { name: host, type: 'A' as const, data: address },
  ].map((record) => ({ ...record, ttl: TTL_SECONDS }));
}

/** Announces and listens on one interface: on a shared socket, a VPN's route would take every announcement. */
export function startMdns(
  link: NetworkInterface,
  own: OwnAnnouncement,
  onAnnouncement: (announcement: Announcement) => void,
  log: Log,
): MdnsService {
  let isWorking = true;
  const onError = (error: unknown): void => {
    if (isWorking) log.warn(`Discovery failed on ${link.name}`, error);
    isWorking = false;
  };
  const socketOptions = { interface: link.address, bind: '0.0.0.0' } as Partial<ServiceConfig>;
  const bonjour = new Bonjour(socketOptions, onError);
  // Its browser never forgets a service or reports a new address, so responses are read from its socket.
  const server = bonjour['server'] as { mdns: MulticastDns; register(records: DnsRecord[]): void };
  const { mdns } = server;
  const records = recordsFor(own, link.address);
  server.register(records);

  const [answerQuery] = mdns.listeners('query') as ((query: Pick<Packet, 'questions'>) => void)[];
  const answeredAt = new Map<string, number>();
  const ourNames = new Set(records.map(({ name }) => name.toLowerCase()));
  let hasJoined = false;
  let browsesHeard = 0;
  let lateAnswer: NodeJS.Timeout | undefined;
  let nextRound: NodeJS.Timeout | undefined;

  // On Linux each socket also gets the packets of the other interfaces.
  const isForThisLink = (source: string): boolean => !link.isLoopback || isOnLink(source, link);

  function announce(): void {
    clearTimeout(lateAnswer);
    lateAnswer = undefined;
    mdns.respond(records, (error?: unknown) => (error ? onError(error) : (isWorking = true)));
  }

  function onQuery({ questions }: Packet, { address }: RemoteInfo): void {
    if (!isForThisLink(address)) return;
    for (const question of questions.filter(({ name }) => ourNames.has(name.toLowerCase()))) {
      if (question.name === SERVICE && isOnLink(address, link)) browsesHeard++;
      const key = `${question.type} ${question.name.toLowerCase()}`;
      const wait = (answeredAt.get(key) ?? -Infinity) + ANSWER_GAP_MS - performance.now();
      if (wait > 0) {
        lateAnswer ??= setTimeout(announce, wait);
        continue;
      }
      answeredAt.set(key, performance.now());
      answerQuery?.({ questions: [question] });
    }
  }

  function round(number: number): void {
    if (number < ANNOUNCED_ROUNDS) announce();
    // Answers are multicast, so another device's question serves this one too. One of those heard is our own.
    const isAsking = browsesHeard <= 1;
    browsesHeard = isAsking ? 0 : 1;
    if (isAsking) mdns.query(SERVICE, 'PTR');
    nextRound = setTimeout(round, ROUND_WAITS_MS[number] ?? ROUND_WAITS_MS.at(-1), number + 1);
  }

  mdns.removeAllListeners('query').on('query', onQuery).on('error', onError);
  mdns.on('response', ({ answers, additionals }: Packet, { address }: RemoteInfo) => {
    if (isForThisLink(address))
      readAnnouncements([...answers, ...additionals], address).forEach(onAnnouncement);
  });
  // Until the group is joined, a packet would leave by the default route, whichever interface that is.
  mdns.once('networkInterface', () => {
    hasJoined = true;
    round(0);
  });

  return {
    isWorking: () => hasJoined && isWorking,
    async close() {
      mdns.removeAllListeners('query').removeAllListeners('response').removeAllListeners('networkInterface');
      clearTimeout(nextRound);
      clearTimeout(lateAnswer);
      const goodbye = records
        .filter(({ name }) => !name.startsWith('_services'))
        .map((record) => ({ ...record, ttl: 0 }));
      if (hasJoined) await new Promise<void>((sent) => mdns.respond(goodbye, sent));
      await new Promise((closed) => bonjour.destroy(closed));
    },
  };
}
