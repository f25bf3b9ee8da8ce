import { expect, test } from 'vitest';
import { redact } from '../../../main/storage/redact';

test.each([
  ['key 0x' + 'ab12'.repeat(16) + ' failed', 'key [hex] failed'],
  ['Got: ' + 'abandon '.repeat(11) + 'about.', 'Got: [words].'],
  ['POST https://me:pw@node.example/v3/KEY?x=1 failed', 'POST https://node.example failed'],
  ['{"secretPhrase":"two words"}', '{"secretPhrase":[hidden]}'],
  ['-----BEGIN PRIVATE KEY-----\nMIG\n-----END PRIVATE KEY----- bad', '[key] bad'],
  ['transfers.send failed', 'transfers.send failed'],
])('%s', (line, expected) => {
  expect(redact(line)).toBe(expected);
});
