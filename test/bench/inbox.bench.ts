import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openConversations } from '../../main/inbox/conversations';
import { openMessages } from '../../main/inbox/messages';
import { LINK_SOURCE } from '../../main/inbox/source';
import { openLinkStore } from '../../main/links/link-store';
import { readFirstFormat } from '../../main/links/requests/first-format';
import { openRequestStore } from '../../main/links/requests/request-store';
import { startCore, tempDir } from '../support/core';
import { openInbox } from '../support/inbox';
import { PASSWORD } from '../support/wallet';
import { median, report, timeMs } from './measure';

const MESSAGES = 100_000;
const REQUESTS = 10_000;
const LINKS = 50;
const VOCABULARY = 20_000;
const asset = { id: 'coin', symbol: 'ETH', name: 'Ether', decimals: 18 };
const LINKED = {
  state: 'linked',
  origin: 'nearby',
  service: 'PWB',
  satchel: true,
  answerBy: 0,
  mayAskForCalls: false,
  devices: [],
  accountIds: [],
  ourRoutes: [],
  theirRoutes: [],
};

const wordAt = (rank: number) => (rank * 2654435761 + 46_656).toString(36).slice(-(3 + (rank % 4)));

/** Twelve words, of which a few are very common and most are rare, as in real writing. */
function sentence(index: number) {
  const rankAt = (place: number) =>
    Math.floor(VOCABULARY ** (((index * 12 + place) * Math.SQRT2 * (place + 1)) % 1));
  return Array.from({ length: 12 }, (_, place) => wordAt(rankAt(place))).join(' ');
}

/** Half of everything is with the first link. */
async function fill(profileDir: string) {
  const { context, vault, close } = await openInbox(profileDir);
  const [conversations, messages] = [openConversations(context.db), openMessages(context.db, vault)];
  const links = openLinkStore(context);
  const requests = openRequestStore(context, { links, vault });
  context.db.transaction(() => {
    const ids = Array.from({ length: LINKS }, (_, index) => {
      const id = `link-${index}`;
      links.save({ ...LINKED, id, name: id, keyId: id, ownKey: id, peerKey: id });
      return conversations.open(
        LINK_SOURCE,
        { key: id, title: id, subtitle: '' },
        { at: index, position: index },
      ).id;
    });
    for (let at = 0; at < MESSAGES; at++) {
      const link = at % 2 ? Math.floor(at / 2) % LINKS : 0;
      const requestId = at % (MESSAGES / REQUESTS) === 0 ? `request-${at}` : undefined;
      messages.add(ids[link], { key: String(at), direction: 'in', at, text: sentence(at), requestId }, at);
      if (!requestId) continue;
      const names = { id: requestId, identifier: requestId, linkId: `link-${link}`, scope: 'ETH' };
      const paid = { networkId: 'practice-eth', asset, amount: '1', createdAt: at, expiresAt: at };
      const done = {
        direction: 'in',
        kind: 'payment',
        state: 'done',
        address: 'a',
        transactionId: 't',
        told: 't',
      };
      requests.add(readFirstFormat({ ...names, ...paid, ...done }, undefined), new Uint8Array());
    }
  });
  await close();
}

test('an inbox of 100,000 messages and 10,000 paid requests', async () => {
  const profileDir = tempDir();
  await fill(profileDir);
  const { call } = await startCore({ profileDir });
  await call('vault.unlock', { password: PASSWORD });

  async function measure(what: string, atMost: number, work: () => Promise<unknown[]>) {
    const times: number[] = [];
    for (let round = 0; round < 7; round++)
      times.push(await timeMs(async () => expect(await work()).not.toEqual([])));
    report(`${what}, first time`, { value: times[0], unit: 'ms', atMost });
    report(`${what}, median`, { value: median(times), unit: 'ms', atMost });
  }

  async function openPage(before?: string) {
    await call('inbox.conversation', { conversationId: '1' });
    const { messages } = await call('inbox.messages', { conversationId: '1', before });
    for (const { requestId } of messages) if (requestId) await call('requests.get', { requestId });
    return messages;
  }
  const search = (query: string) => async () => (await call('inbox.search', { query })).hits;

  await measure(
    'The list of conversations',
    50,
    async () => (await call('inbox.conversations', {})).conversations,
  );
  await measure('The latest page, with its requests', 50, () => openPage());
  await measure('A page near the beginning', 50, () => openPage('1001'));
  await measure(
    'A page of a link’s requests',
    50,
    async () => (await call('requests.list', { linkId: 'link-0' })).requests,
  );
  await measure('Search for the commonest word', 100, search(wordAt(1)));
  await measure('Search for two common words', 100, search(`${wordAt(1)} ${wordAt(2)}`));
  await measure('Search for all words of the oldest messages', 100, search(sentence(7)));
  report('The database', { value: statSync(join(profileDir, 'satchel.db')).size / 1e6, unit: 'MB' });
});
