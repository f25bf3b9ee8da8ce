import type { RemoteInfo } from 'node:dgram';
import type { EventEmitter } from 'node:events';
import { Bonjour, Service, type ServiceConfig } from 'bonjour-service';
import type { DnsRecord } from './announcements';

// The only file that goes past the public API of `bonjour-service`. `publish` would give the addresses of every
// interface and answer each query at once, and `find` reports neither a new address nor a repeated announcement.
// Its test fails when a release of the library changes what is used here.

export interface Question {
  name: string;
  type: string;
}

interface Packet {
  questions: Question[];
  answers: DnsRecord[];
  additionals: DnsRecord[];
}

/** The private `server` of a `Bonjour`. `mdns` is a `multicast-dns` socket, which has no types. */
interface PrivateServer {
  register(records: DnsRecord[]): void;
  respondToQuery(query: Pick<Packet, 'questions'>): void;
  mdns: EventEmitter & {
    query(name: string, type: string): void;
    respond(records: DnsRecord[], sent: (error?: unknown) => void): void;
  };
}

interface MdnsSocketOptions {
  /** Of the one interface to use. */
  address: string;
  /** What `answer` answers from. */
  records: DnsRecord[];
  /** Until the group is joined, a packet would leave by the default route, whichever interface that is. */
  onJoin: () => void;
  onQuery: (questions: Question[], source: string) => void;
  onResponse: (records: DnsRecord[], source: string) => void;
  onError: (error: unknown) => void;
}

/** A multicast DNS socket on one interface, which sends nothing by itself. */
export interface MdnsSocket {
  ask(question: Question): void;
  /** Multicasts the records that answer the question, and those that the asker will need next. */
  answer(question: Question): void;
  send(records: DnsRecord[], sent: (error?: unknown) => void): void;
  /** No listener but `onError` is called after this. */
  stopListening(): void;
  close(): Promise<void>;
}

/** The PTR, SRV and TXT records of a service. */
export function serviceRecords(config: ServiceConfig): DnsRecord[] {
  const unused = (): void => undefined;
  return new Service(config, unused, unused).records().filter(({ type }) => type !== 'A' && type !== 'AAAA');
}

export function openMdnsSocket({
  address,
  records,
  onJoin,
  onQuery,
  onResponse,
  onError,
}: MdnsSocketOptions): MdnsSocket {
  // The library hands its options on to `multicast-dns`, though its types do not say so.
  const bonjour = new Bonjour({ interface: address, bind: '0.0.0.0' } as Partial<ServiceConfig>, onError);
  const server = bonjour['server'] as PrivateServer;
  const { mdns } = server;
  server.register(records);
  mdns
    .removeAllListeners('query')
    .on('query', ({ questions }: Packet, source: RemoteInfo) => onQuery(questions, source.address))
    .on('response', ({ answers, additionals }: Packet, source: RemoteInfo) =>
      onResponse([...answers, ...additionals], source.address),
    )
    .on('error', onError)
    .once('networkInterface', onJoin);

  return {
    ask: ({ name, type }) => mdns.query(name, type),
    answer: (question) => server.respondToQuery({ questions: [question] }),
    send: (list, sent) => mdns.respond(list, sent),
    stopListening: () =>
      ['query', 'response', 'networkInterface'].forEach((event) => mdns.removeAllListeners(event)),
    close: () => new Promise((closed) => bonjour.destroy(() => closed())),
  };
}
