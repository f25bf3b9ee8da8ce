import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startCore } from '../../../support/core';
import { listedAs } from '../../../support/other-apps';
import { newCertificate, startDevice, type DeviceOptions } from './stand-in-device';

/** Each test has a LocalSend port of its own, and so a network of its own. */
export async function freePort() {
  const server = createServer();
  await once(server.listen(0), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

let usualCertificate: Promise<string> | undefined;

/** Making an RSA key takes longer than most tests, so they share one. */
export async function startWithLocalSend(port: number) {
  const core = await startCore({ name: 'Desk' });
  writeFileSync(join(core.profileDir, 'localsend.pem'), await (usualCertificate ??= newCertificate()));
  await core.call('localsend.configure', { enabled: true, port });
  return core;
}

/** A Satchel and a LocalSend device that list each other. `desk` is the Satchel as the device knows it. */
export async function meetDevice(options: Partial<DeviceOptions> = {}) {
  const usualPort = await freePort();
  const device = await startDevice({ usualPort, ...options }, onTestFinished);
  const core = await startWithLocalSend(usualPort);
  await expect.poll(() => device.listed.get('Desk')).toBeDefined();
  const { id: deviceId } = await listedAs(core, 'Pixel');
  return { core, device, deviceId, usualPort, desk: device.listed.get('Desk') };
}
