import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ZodError } from 'zod';
import { Proofs } from '../../../main/links/transport/device-finder';
import { eventOf } from '../../../main/links/requests/state/responses';
import { readFirstFormat } from '../../../main/links/requests/first-format';
import { Comparison } from '../../../main/links/requests/reconcile/comparison';
import { Request, type Outgoing } from '../../../main/links/requests/state/request';
import { progressOf, uncheckedOf } from '../../../main/links/requests/state/progress';
import { transition } from '../../../main/links/requests/state/transition';
import { msg } from '../../../shared/messages/message';
import { translate } from '../../../shared/messages/translate';

const common = { id: 'a', linkId: 'b', identifier: 'c', scope: 'ETH', createdAt: 1000, expiresAt: 2000 };
const flat = { ...common, kind: 'payment', address: 'there', amount: '5', state: 'waiting' };
const asked = readFirstFormat({ ...flat, direction: 'out' }, undefined) as Outgoing;

test.each([
  { direction: 'in', state: 'pending', transactionId: 't', told: 't' },
  { direction: 'in', state: 'refused', refusal: 'SCOPE_UNKNOWN', problem: 'Unknown.', amount: undefined },
  {
    direction: 'in',
    state: 'failed',
    refusal: 'TRANSACTION_FAILED',
    problem: 'It failed.',
    transactionId: 't',
  },
  { direction: 'in', state: 'failed', refusal: 'TRANSACTION_FAILED', problem: 'It failed.' },
  { direction: 'in', state: 'withdrawn', problem: 'The wallets were unlinked.' },
  { direction: 'out', state: 'pending', transactionId: 't', kind: 'call', data: '0x00' },
  { direction: 'out', state: 'refused', refusal: 'USER_DENIED', transactionId: 't', revision: 9 },
  { direction: 'out', state: 'disputed', problem: 'Too little.', transactionId: 't' },
  { direction: 'out', state: 'disputed', problem: 'They said yes, but named no transaction.' },
  { direction: 'out', state: 'failed' },
])('a $direction request that database 8 holds as $state stands as it did', (fields) => {
  const { direction, told, kind, data, amount, revision, ...standing } = fields as Record<string, unknown>;
  const { problem, ...progress } = progressOf(readFirstFormat({ ...flat, ...fields }, undefined));
  expect({ ...progress, problem: problem && translate(problem) }).toMatchObject(standing);
});

test('what a payer’s own clock ended under database 8 is not taken for the asker’s word', () => {
  const { status } = readFirstFormat({ ...flat, direction: 'in', state: 'expired' }, undefined);
  expect(status).toEqual({ state: 'lapsed' });
});

test('a request that database 8 marked as possibly paid stays marked', () => {
  const restored = (askedAt: number, restoredAt?: number) =>
    readFirstFormat({ ...flat, direction: 'in', askedAt }, restoredAt).restored;
  expect([restored(900), restored(900, 950), restored(900, 800)]).toEqual([false, true, false]);
});

test('a stored request with any field damaged is read or refused', () => {
  const fields = fc.constantFrom(...Object.keys(flat), 'transactionId', 'refusal', 'asset', 'told');
  fc.assert(
    fc.property(fields, fc.jsonValue(), fc.constantFrom('in', 'out'), (field, value, direction) => {
      let request;
      try {
        request = readFirstFormat({ ...flat, direction, [field]: value }, undefined);
      } catch (error) {
        return void expect(error).toBeInstanceOf(ZodError);
      }
      expect(progressOf(Request.parse(JSON.parse(JSON.stringify(request))))).toEqual(progressOf(request));
    }),
  );
});

test('an entry of a comparison that cannot be read costs no other, and junk is no proof', () => {
  const sound = { identifier: 'c', direction: 'in', resendable: true, report: { state: 'expired' } };
  fc.assert(
    fc.property(fc.jsonValue(), fc.constantFrom('report', 'identifier', 'envelope'), (junk, field) => {
      const { entries } = Comparison.parse({
        link: '',
        wanted: [],
        entries: [junk, { ...sound, [field]: junk }, sound],
      });
      expect(entries.at(-1)).toEqual(sound);
      for (const { report } of entries)
        Request.parse(transition(asked, { type: 'reported', report, now: 0 }));
      expect(Proofs.safeParse({ proofs: [{ tag: junk, signature: junk }] }).success).toBe(false);
    }),
  );
});

test('the answers of a payer that names one transaction at a time end alike in any order, and each is checked', () => {
  const answers = [
    [{ status: 'ACCEPTED', transaction_id: 'first' }, 0],
    [{ status: 'ACCEPTED', transaction_id: 'faster' }, 1],
    [{ status: 'REJECTED', error: 'TRANSACTION_FAILED' }, 2],
  ] as const;
  fc.assert(
    fc.property(fc.shuffledSubarray([...answers, ...answers], { minLength: 6 }), (heard) => {
      const request = heard.reduce(
        (each, [response, revision]) => transition(each, eventOf(response, revision, 0)),
        asked,
      );
      expect(progressOf(request).state).toBe('failed');
      expect(
        uncheckedOf(request)
          .map(({ id }) => id)
          .sort(),
      ).toEqual(['faster', 'first']);
      const finding = { state: 'paid', time: 0 } as const;
      expect(
        progressOf(transition(request, { type: 'checked', transactionId: 'first', finding })).state,
      ).toBe('done');
    }),
  );
});

test('a peer’s report cannot put a message of ours into a request, and our own reason is stored as one', () => {
  const problem = msg('requests.problems.cancelled');
  const finding = { state: 'refused', code: 'mismatch', reason: problem } as const;
  const reports = [
    { state: 'refused', refusal: 'USER_DENIED', problem },
    { state: 'paying', problem, claims: [{ id: 't', state: 'sent', finding }] },
  ];
  const entries = reports.map((report) => ({ identifier: 'c', direction: 'in', resendable: true, report }));
  const [refused, paying] = Comparison.parse({ link: '', wanted: [], entries }).entries.map(({ report }) =>
    transition(asked, { type: 'reported', report, now: 0 }),
  );
  expect(JSON.stringify([refused, paying])).not.toContain(problem.code);
  const checked = transition(paying, { type: 'checked', transactionId: 't', finding });
  expect(progressOf(Request.parse(JSON.parse(JSON.stringify(checked)))).problem).toEqual(problem);
});
