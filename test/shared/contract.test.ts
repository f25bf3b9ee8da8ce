import { expect, test } from 'vitest';
import { findCall, listMethods } from '../../shared/contract';

test('every call is declared in the group that its first word names', async () => {
  const methods = await listMethods();
  expect(methods).toContain('payments.confirm');
  for (const method of methods) expect(await findCall(method), method).toBeDefined();
});

test.each(['', 'app', 'app.nothing', 'constructor.name', '__proto__'])('"%s" is no call', async (method) => {
  expect(await findCall(method)).toBeUndefined();
});
