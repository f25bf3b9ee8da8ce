import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chash160, isAddress } from '../../../../main/chains/obyte/codec/address';
import { jsonString, sourceHash } from '../../../../main/chains/obyte/codec/canonical';
import { extractLinks } from '../../../../main/chains/obyte/codec/chat-links';
import { composeUnit, signUnit } from '../../../../main/chains/obyte/codec/compose';
import { openMail } from '../../../../main/chains/obyte/codec/device-message';
import { keyPairOf } from '../../../../main/chains/obyte/codec/keys';
import { outputsOf } from '../../../../main/chains/obyte/codec/payments';
import {
  formatRoute,
  parseRoute,
  readSenderInfo,
  sentAt,
} from '../../../../main/chains/obyte/codec/sender-info';
import { parsePosts } from '../../../../main/chains/obyte/codec/posts';
import { checkHashes, Unit } from '../../../../main/chains/obyte/codec/unit';
import { parsePairingCode, parseUri } from '../../../../main/chains/obyte/codec/uri';
import { MAINNET } from '../../../../main/chains/obyte/networks';
import { paymentUri } from '../../../../main/chains/obyte/wallet/account-keys';
import { AppError } from '../../../../shared/errors';
import { createDag, signerNamed } from '../../../support/obyte/dag';
import { vectors } from '../../../support/obyte/recordings';
import { refusalOf } from '../../../support/obyte/validate';

const anyText = fc.string({
  unit: fc.oneof(
    fc.constantFrom('\0', '\ud83d', '"', '\\'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
});
const addresses = fc.string().map((text) => chash160(text));

/** The result, or nothing if it failed in a way that we foresaw. */
function orRefused(work) {
  try {
    return work();
  } catch (error) {
    expect(error).toBeInstanceOf(AppError);
  }
}

function leavesOf(value, path = []) {
  return typeof value === 'object'
    ? Object.entries(value).flatMap(([key, item]) => leavesOf(item, [...path, key]))
    : [path];
}

/** A copy of `original` with one value changed. */
const mutations = (original, keep = (_path) => true) =>
  fc
    .tuple(fc.constantFrom(...leavesOf(original).filter(keep)), fc.jsonValue())
    .map(([path, value]) => {
      const copy = structuredClone(original);
      path.slice(0, -1).reduce((node, key) => node[key], copy)[path.at(-1)] = value;
      return copy;
    })
    .filter((copy) => JSON.stringify(copy) !== JSON.stringify(original));

test('any sender info gives at most four hubs, and a date within the last year or none', () => {
  const now = Date.UTC(2026, 0, 1);
  const sent_at = fc.oneof(fc.jsonValue(), fc.integer({ min: now - 7e10, max: now + 7e10 }));
  const hubs = fc.oneof(fc.jsonValue(), fc.array(fc.oneof(fc.domain(), anyText), { maxLength: 6 }));
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), fc.record({ sent_at, hubs })), (satchel) => {
      const senderInfo = readSenderInfo({ satchel });
      expect((senderInfo.hubs ?? ['none']).join()).toMatch(/^[\w.:/-]+(,[\w.:/-]+){0,3}$/);
      const age = now - (sentAt(senderInfo, now) ?? now);
      expect(age >= 0 && age <= 366 * 86_400_000).toBe(true);
    }),
  );
});

test('a route reads back, and the first release finds its hub in it', () => {
  const { pubkey } = signerNamed('reader');
  const hubs = fc.array(fc.stringMatching(/^[\w.:/-]{1,60}$/), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(hubs, anyText, (names, junk) => {
      const route = formatRoute({ pubkey, hubs: names });
      expect(parseRoute(route)).toEqual({ pubkey, hubs: names });
      expect(parsePairingCode(`${route}#-`)).toMatchObject({ pubkey, hub: names[0] });
      expect(parseRoute(route + junk)?.hubs.length ?? 0).toBeLessThanOrEqual(4);
    }),
  );
});

test('the canonical JSON of a value reads back as that value', () => {
  fc.assert(
    fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
      const text = orRefused(() => jsonString(value));
      if (text !== undefined) expect(JSON.parse(text)).toEqual(JSON.parse(JSON.stringify(value)));
    }),
  );
});

test('an address with one character changed is refused', () => {
  fc.assert(
    fc.property(addresses, fc.nat(31), fc.constantFrom(...'AZ27a0'), (address, position, letter) => {
      const typed = address.slice(0, position) + letter + address.slice(position + 1);
      expect(isAddress(typed)).toBe(typed === address);
    }),
  );
});

test('whatever is composed, a hub accepts, and it pays exactly what was asked', () => {
  const dag = createDag();
  const payer = signerNamed('payer');
  const coins = outputsOf(
    dag.postAsBank('payment', {
      inputs: [{ type: 'issue' }],
      outputs: [{ address: payer.address, amount: 1e6 }],
    }),
  );
  const { unit: last, ball, mci } = dag.lastStable();
  const post = fc.oneof(
    anyText.map((payload) => ({ app: 'text', payload })),
    fc.record({ app: fc.constantFrom('data', 'profile', 'data_feed', 'poll'), payload: fc.jsonValue() }),
    fc
      .dictionary(fc.string(), fc.oneof(fc.string(), fc.integer()))
      .map((payload) => ({ app: 'data_feed', payload })),
  );
  const transfer = fc.record({
    address: addresses,
    asset: fc.constant('base'),
    amount: fc.bigInt(1n, 400_000n),
  });
  fc.assert(
    fc.property(
      fc.array(post, { maxLength: 2 }),
      fc.array(transfer, { maxLength: 3 }),
      fc.nat(5000),
      (posts, transfers, tps_fee) => {
        const quote = {
          timestamp: 1,
          parent_units: [...dag.tips],
          last_stable_mc_ball: ball,
          last_stable_mc_ball_unit: last.unit,
          last_stable_mc_ball_mci: mci,
          tps_fee,
        };
        const authors = [{ address: payer.address, definition: payer.definition }];
        const plan = {
          ...MAINNET,
          quote,
          thresholdSize: 10_000,
          authors,
          transfers,
          coins,
          changeAddress: payer.address,
        };
        const unit = orRefused(() => composeUnit({ ...plan, posts: parsePosts(posts) }))?.unit;
        if (!unit) return;
        const sent = JSON.parse(JSON.stringify(signUnit(unit, () => payer.secret)));
        expect(refusalOf(sent, dag, tps_fee).error).toBeUndefined();
        const paid = outputsOf(sent).filter(({ address }) => address !== payer.address);
        const names = (list) => list.map(({ address, amount }) => `${address} ${amount}`).sort();
        expect(names(paid)).toEqual(names(transfers));
      },
    ),
  );
});

test('no change to a unit goes unnoticed, but for the sizes that its hash leaves out', () => {
  fc.assert(
    fc.property(
      mutations(vectors.units[1].unit, ([field]) => !field.endsWith('_commission')),
      (changed) => {
        const unit = Unit.safeParse(changed).data;
        if (unit) expect(() => checkHashes(unit)).toThrow(AppError);
      },
    ),
  );
});

test('no changed mail opens, even under a matching hash', () => {
  const pair = (hex) => keyPairOf(Buffer.from(hex, 'hex'));
  const keys = { device: pair(vectors.device.priv_hex), tempKeys: [pair(vectors.device.temp_priv_hex)] };
  fc.assert(
    fc.property(mutations(vectors.device.received_from_headless_obyte[1].message), (message) => {
      const message_hash = orRefused(() => sourceHash(message)) ?? '';
      expect(() => openMail({ message, message_hash }, keys)).toThrow(AppError);
    }),
  );
});

test('a payment link reads back as it was written', () => {
  const assets = fc.oneof(
    fc.constant('coin'),
    fc.string().map((text) => sourceHash(text)),
  );
  fc.assert(
    fc.property(addresses, assets, fc.bigInt(1n, 9n * 10n ** 15n), (to, assetId, amount) => {
      const expected = [{ address: to, asset: assetId === 'coin' ? 'base' : assetId, amount }];
      const uri = paymentUri(MAINNET, { to, assetId, amount });
      expect(parseUri(uri).transfers).toEqual(expected);
      expect(extractLinks(`see [this](${uri}).`)).toMatchObject({
        text: 'see this.',
        links: [{ transfers: expected }],
      });
    }),
  );
});

test('any link is read or refused, and any chat text is shown', () => {
  const pieces = [
    '[a](',
    ')',
    'obyte:',
    'data?app=',
    'vote',
    'poll',
    'payment:',
    'profile:',
    'command:',
    '?',
    '&',
    '=',
    '%',
    'amount',
    'base64data=',
    'e30',
    vectors.uris[0].uri,
  ];
  const soup = fc
    .array(fc.oneof(fc.constantFrom(...pieces), anyText), { maxLength: 12 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(soup, (text) => {
      orRefused(() => parseUri(`obyte:${text}`));
      for (const message of [text, `[a](${text})`]) {
        const { text: shown, links } = extractLinks(message);
        if (links.length === 0) expect(shown).toBe(message);
        for (const link of links) expect(extractLinks(link.source).links).toEqual([link]);
      }
    }),
  );
});
