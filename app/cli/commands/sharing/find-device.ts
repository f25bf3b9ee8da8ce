import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '../../../../shared/contract/client';
import type { DeviceView } from '../../../../shared/contract/peers';
import { AppError } from '../../../../shared/errors';

const LOOK_MS = 25;
/** Time for a second device of the same name to answer too. */
const SETTLE_MS = 120;

const same = (a: string, b: string): boolean => a.normalize().toLowerCase() === b.normalize().toLowerCase();

/** By address, by name, by `name #TAG` or by id. */
export async function findDevice(core: Client, to: string, waitSeconds: number): Promise<DeviceView> {
  const named = async (): Promise<DeviceView[]> =>
    (await core.call('peers.list')).filter(
      ({ near, id, name, tag }) =>
        near && [id, name, `${name} #${tag}`, `${name}#${tag}`].some((each) => same(each, to)),
    );
  const isAddress = isIP(to) !== 0 || /^(\[.+\]|[\w.-]+):\d{1,5}$/.test(to);
  if (isAddress) return core.call('peers.add', { address: to, keep: false });

  const deadline = performance.now() + waitSeconds * 1000;
  while ((await named()).length === 0 && performance.now() < deadline) await sleep(LOOK_MS);
  await sleep(SETTLE_MS);
  const [device, ...namesakes] = await named();
  if (!device)
    throw new AppError(
      'device-not-found',
      `No device called "${to}" is near. "satchel peers" lists those that are.`,
    );
  if (namesakes.length === 0) return device;
  const choices = [device, ...namesakes].map(({ name, tag }) => `"${name} #${tag}"`).join(', ');
  throw new AppError('device-ambiguous', `Several devices are called "${to}". Name one of ${choices}.`);
}
