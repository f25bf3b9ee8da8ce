import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ZodError } from 'zod';
import { parseLink } from '../../../main/links/link';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { startCore } from '../../support/core';
import { linkWallets, reopen, startLinkedPair } from '../../support/links';
import { giveWallet } from '../../support/wallet';

const text = fc.string();
const routes = fc.array(fc.record({ carrier: text, address: text }), { maxLength: 2 });
const always = {
  id: text,
  name: text,
  origin: fc.constantFrom('nearby', 'our-invitation', 'their-invitation'),
  service: text,
  keyId: text,
  ownKey: text,
  satchel: fc.boolean(),
  devices: fc.array(fc.record({ id: text, proven: fc.constant(true) }, { requiredKeys: ['id'] })),
  answerBy: fc.nat(),
  mayAskForCalls: fc.boolean(),
  accountIds: fc.array(text),
  ourRoutes: routes,
  theirRoutes: routes,
};
const sometimes = {
  invitation: fc.record({ id: text, key: text, url: text, returnTo: text }, { requiredKeys: ['id', 'key'] }),
  linkIdentifier: text,
  code: text,
  proof: fc.record({ deviceId: text, signature: text }),
  linkedAt: fc.nat(),
  moved: fc.boolean(),
  restored: fc.boolean(),
  conversationId: text,
  ourRoutesRevision: fc.nat(),
  theirRoutesRevision: fc.nat(),
};
const details = fc.record({ ...always, ...sometimes }, { requiredKeys: Object.keys(always) });

const peerKey = 'theirs';
/** Each state, and the flags by which the first release stored it. */
const states = fc.constantFrom(
  [{ state: 'invited' }, { weAccepted: false, theyAccepted: false }],
  [
    { state: 'asking', peerKey, theyAccepted: false },
    { peerKey, weAccepted: false, theyAccepted: false },
  ],
  [
    { state: 'asking', peerKey, theyAccepted: true },
    { peerKey, weAccepted: false, theyAccepted: true },
  ],
  [
    { state: 'waiting', peerKey },
    { peerKey, weAccepted: true, theyAccepted: false },
  ],
  [
    { state: 'linked', peerKey },
    { peerKey, weAccepted: true, theyAccepted: true },
  ],
  [
    { state: 'ended', ending: 'timed-out' },
    { ending: 'timed-out', weAccepted: false, theyAccepted: false },
  ],
  [
    { state: 'ended', peerKey, ending: 'we-unlinked' },
    { peerKey, ending: 'we-unlinked', weAccepted: true, theyAccepted: true },
  ],
);

const reread = (record: object) => parseLink(JSON.parse(JSON.stringify(record)));

test('a link is read back whole, also from the first release’s record', () => {
  fc.assert(
    fc.property(details, states, (common, [state, flags]) => {
      expect(reread({ ...common, ...state })).toEqual({ ...common, ...state });
      expect(reread({ ...common, ...flags })).toEqual({ ...common, ...state });
    }),
  );
});

test('a link that lacks a field which every link has is refused', () => {
  fc.assert(
    fc.property(details, states, fc.constantFrom(...Object.keys(always)), (common, forms, field) => {
      for (const form of forms)
        expect(() => reread({ ...common, ...form, [field]: undefined })).toThrow(ZodError);
    }),
  );
});

test('a damaged link stays on disk, and hides neither another link nor its requests', async () => {
  const { asker, askerLink: damaged } = await startLinkedPair();
  const third = await startCore({ name: 'Cy' });
  await giveWallet(third);
  const { linkOfA: sound } = await linkWallets(asker, third);
  const networkId = 'practice-eth';
  await asker.call('networks.turn', { networkId, on: true });
  for (const linkId of [damaged, sound]) await asker.call('requests.askAccount', { linkId, networkId });
  await asker.close();
  const open = () => openDatabase(join(asker.profileDir, 'satchel.db'), migrations);
  const before = open();
  before.run("UPDATE links SET record = '{' WHERE id = ?", [damaged]);
  before.close();

  const again = await reopen(asker);
  expect(await again.call('links.list')).toMatchObject([{ id: sound }]);
  expect((await again.call('requests.list', {})).requests).toMatchObject([{ linkId: sound }]);
  await again.close();
  const after = open();
  expect(after.get('SELECT record FROM links WHERE id = ?', [damaged])).toEqual({ record: '{' });
  after.close();
});
