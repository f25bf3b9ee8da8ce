import { expect } from 'vitest';
import type { Client } from '../../shared/contract/client';
import type { TransferState } from '../../shared/contract/transfers';

type Side = Pick<Client, 'call'>;

async function addressOf(side: Side) {
  return `127.0.0.1:${(await side.call('peers.self')).port}`;
}

/** Opens a channel between two cores on loopback, and gives the id by which each knows the other. */
export async function meet(a: Side, b: Side) {
  const idOfB = (await a.call('peers.add', { address: await addressOf(b) })).id;
  const { tag, name } = await a.call('peers.self');
  const findA = async () =>
    (await b.call('peers.list')).find((device) => device.near && device.tag === tag && device.name === name);
  await expect.poll(findA).toBeDefined();
  return { idOfA: (await findA())!.id, idOfB };
}

export async function waitForTransfer(side: Side, id: string, state: TransferState) {
  await expect.poll(() => side.call('transfers.get', { id })).toMatchObject({ state });
  return side.call('transfers.get', { id });
}

/** The offer that waits for an answer. */
export async function waitForOffer(side: Side) {
  const find = async () => (await side.call('alerts.list')).find((alert) => alert.kind === 'offer');
  await expect.poll(find).toBeDefined();
  return side.call('transfers.get', { id: (await find())!.subject });
}
