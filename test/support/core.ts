import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { createPlainHost } from '../../app/host/plain-host';
import type { CoreOptions } from '../../main/context';
import { createCore } from '../../main/core';
import { windowClient } from '../../main/dispatch';
import type { Notification } from '../../main/host';
import { makeScratchDir } from './files';

/** A folder that is removed when the test ends. */
export function tempDir() {
  const { dir, remove } = makeScratchDir();
  onTestFinished(remove);
  return dir;
}

/** All tests share one loopback, so another's device, with a wrong clock, may come near at any time. */
export const withoutClockWarning = (alerts) => alerts.filter(({ subject }) => subject !== 'clock');

/**
 * A real core on loopback, called as the window calls it, and closed when the test ends.
 * Pass another core's `profileDir` to restart it, or its `practiceDir` to share its practice networks.
 */
export async function startCore({ start = true, ...given }: Partial<CoreOptions> & { start?: boolean } = {}) {
  const dir = tempDir();
  const downloadsDir = join(dir, 'downloads');
  mkdirSync(downloadsDir);
  const notifications: Notification[] = [];
  const options: CoreOptions = {
    profileDir: join(dir, 'profile'),
    practiceDir: join(dir, 'practice'),
    interfaces: ['lo'],
    protocols: [],
    host: { ...createPlainHost(), downloadsDir, notify: (notification) => notifications.push(notification) },
    ...given,
  };
  const core = createCore(options);
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= core.close());
  onTestFinished(close);
  if (start) await core.start();

  const { call: callCore, on } = windowClient(core);
  const call = (async (method, input) => {
    const result = await callCore(method, input);
    return method === 'alerts.list' ? withoutClockWarning(result) : result;
  }) as typeof callCore;

  async function waitForAlert(kind: string) {
    const find = async () => (await call('alerts.list')).find((alert) => alert.kind === kind);
    await expect.poll(find).toBeDefined();
    return (await find())!;
  }

  return { ...options, core, call, on, close, downloadsDir, notifications, waitForAlert };
}

export type TestCore = Awaited<ReturnType<typeof startCore>>;
