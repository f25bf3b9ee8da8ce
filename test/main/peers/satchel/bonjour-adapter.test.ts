import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import type { DnsRecord } from '../../../../main/peers/satchel/discovery/announcements';
import {
  openMdnsSocket,
  serviceRecords,
  type Question,
} from '../../../../main/peers/satchel/discovery/bonjour-adapter';

/** Other tests' cores are on the same loopback, so each service has a type of its own. */
function newService() {
  const type = `t${randomBytes(5).toString('hex')}`;
  const host = `${type}.local`;
  const described = serviceRecords({ name: 'One', type, host, port: 4321, txt: { id: '7' } });
  const records = [...described, { name: host, type: 'A', ttl: 120, data: '127.0.0.9' }];
  return { type, host, described, records, browse: { name: `_${type}._tcp.local`, type: 'PTR' } };
}

async function openOnLoopback(type: string, records: DnsRecord[] = []) {
  const heard = { questions: [] as Question[], responses: [] as DnsRecord[][], sources: new Set<string>() };
  const errors: unknown[] = [];
  let hasJoined = false;
  function keep<Item extends { name: string }>(items: Item[], source: string, add: (items: Item[]) => void) {
    if (!items.some(({ name }) => name.includes(type))) return;
    heard.sources.add(source);
    add(items);
  }
  const socket = openMdnsSocket({
    address: '127.0.0.1',
    records,
    onJoin: () => (hasJoined = true),
    onQuery: (questions, source) => keep(questions, source, (each) => heard.questions.push(...each)),
    onResponse: (list, source) => keep(list, source, (each) => heard.responses.push(each)),
    onError: (error) => errors.push(error),
  });
  onTestFinished(socket.close);
  await expect.poll(() => ({ hasJoined, errors })).toEqual({ hasJoined: true, errors: [] });
  return { ...socket, ...heard };
}

test('a service’s records name neither this computer nor its addresses', () => {
  const { type, host, described } = newService();
  const instance = `One._${type}._tcp.local`;
  expect(
    described.toSorted((a, b) => `${a.type} ${a.name}`.localeCompare(`${b.type} ${b.name}`)),
  ).toMatchObject([
    { type: 'PTR', name: '_services._dns-sd._udp.local', data: `_${type}._tcp.local` },
    { type: 'PTR', name: `_${type}._tcp.local`, data: instance },
    { type: 'SRV', name: instance, data: { port: 4321, target: host } },
    { type: 'TXT', name: instance, data: [Buffer.from('id=7')] },
  ]);
});

test('a question is answered only when we say so, and then with all that the asker needs', async () => {
  const { type, host, records, browse } = newService();
  const [responder, asker] = [await openOnLoopback(type, records), await openOnLoopback(type)];
  const ignored = { name: host, type: 'A' };
  asker.ask(ignored);
  asker.ask(browse);
  await expect.poll(() => responder.questions).toMatchObject([ignored, browse]);
  responder.answer(browse);

  // An answer to the first question would have come before this one.
  await expect
    .poll(() => asker.responses.map((list) => list.map((each) => each.type)))
    .toEqual([['PTR', 'SRV', 'TXT', 'A']]);
  expect(asker.responses[0].at(-1)).toMatchObject({ name: host, data: '127.0.0.9' });
  expect([...responder.sources, ...asker.sources]).toEqual(['127.0.0.1', '127.0.0.1']);
});

test('a socket that has stopped listening can still say goodbye', async () => {
  const { type, records } = newService();
  const [leaver, other] = [await openOnLoopback(type, records), await openOnLoopback(type)];
  leaver.stopListening();
  const goodbye = records.map((record) => ({ ...record, ttl: 0 }));
  expect(await new Promise((sent) => leaver.send(goodbye, sent))).toBeFalsy();
  await expect.poll(() => other.responses.flat().map(({ ttl }) => ttl)).toEqual([0, 0, 0, 0, 0]);
  expect(leaver.responses).toEqual([]);
});
