import { randomUUID } from 'node:crypto';
import { expect } from 'vitest';
import type { SendContent } from '../../../shared/contract/transfers';
import { startCore, type TestCore } from '../../support/core';
import { meet } from '../../support/peers';

/** Other tests' cores are on the same loopback, so every name is unique. */
export const startDevice = (options: Parameters<typeof startCore>[0] = {}) =>
  startCore({ name: `Device ${randomUUID().slice(0, 8)}`, port: 0, ...options });

export async function startPair() {
  const [a, b] = await Promise.all([startDevice(), startDevice()]);
  const ids = await meet(a, b);
  async function send(content: SendContent | string[]) {
    const [transfer] = await a.call('transfers.send', {
      deviceIds: [ids.idOfB],
      content: Array.isArray(content) ? { kind: 'files', paths: content } : content,
    });
    return transfer;
  }
  return { a, b, ...ids, send };
}

export async function deviceAt(core: TestCore, id: string) {
  return (await core.call('peers.list')).find((device) => device.id === id);
}

export async function verify({ a, b, idOfA, idOfB }: Omit<Awaited<ReturnType<typeof startPair>>, 'send'>) {
  await a.call('peers.verify', { deviceId: idOfB });
  const { code } = (await a.call('peers.verification', { deviceId: idOfB }))!;
  await a.call('peers.answerVerification', { deviceId: idOfB, code, matches: true });
  await b.call('peers.answerVerification', { deviceId: idOfA, code, matches: true });
  await expect
    .poll(async () => [(await deviceAt(a, idOfB))?.verified, (await deviceAt(b, idOfA))?.verified])
    .toEqual([true, true]);
}
