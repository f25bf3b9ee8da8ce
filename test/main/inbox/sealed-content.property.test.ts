import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SealedContent } from '../../../main/inbox/sealed-content';

const plain = fc.string();
const message = fc.record(
  { code: plain, params: fc.record({ name: plain, count: fc.nat() }) },
  { requiredKeys: ['code'] },
);
const text = fc.oneof(
  plain,
  message,
  message.map((inner) => JSON.stringify(inner)),
);
const action = fc.record(
  { id: plain, label: text, detail: text, inMenu: fc.boolean(), data: plain },
  { requiredKeys: ['id', 'label'] },
);
const content = fc.record(
  {
    text,
    notes: fc.array(text),
    problem: text,
    transaction: fc.record({ networkId: plain, transactionId: plain }),
    requestId: plain,
    file: fc.record({ name: plain, size: fc.nat() }),
    actions: fc.array(action),
  },
  { requiredKeys: ['text'] },
);

test('a message’s content is read back whole, and a string stays a string whatever it holds', () => {
  fc.assert(
    fc.property(content, (stored) => {
      expect(SealedContent.parse(JSON.parse(JSON.stringify(stored)))).toEqual(stored);
    }),
  );
});
