import { expect, onTestFinished, test, vi } from 'vitest';
import { createPlainHost } from '../../../app/host/plain-host';
import { openContext } from '../../../main/open-context';
import { AlertView } from '../../../shared/contract/alerts';
import { tempDir } from '../../support/core';

const HOUR = 3_600_000;

function start(profileDir = tempDir()) {
  const options = { profileDir, practiceDir: profileDir, interfaces: ['lo'], protocols: [] };
  const notifications: unknown[] = [];
  const host = { ...createPlainHost(), notify: (notification) => notifications.push(notification) };
  const { clock, alerts, db, events } = openContext({ ...options, host });
  let isOpen = true;
  function close() {
    if (isOpen) [events, db].forEach((each) => each.close());
    isOpen = false;
  }
  onTestFinished(close);
  return {
    profileDir,
    close,
    notifications,
    hear: (source: 'device' | 'ledger', name: string, ahead: number, atLeast = false) =>
      clock.compare({ source, id: name, name, time: Date.now() + ahead, atLeast }),
    warnings: () => AlertView.array().parse(alerts.handlers['alerts.list'](undefined)),
    dismiss: alerts.handlers['alerts.dismiss'],
  };
}

test('a disagreement is told once, and after it was dismissed only another one is', () => {
  const first = start();
  first.hear('device', 'Ana', HOUR / 6);
  expect(first.warnings()).toEqual([]);
  first.hear('device', 'Ben', 24 * HOUR);
  first.hear('device', 'Cleo', -24 * HOUR);
  expect(first.warnings()).toMatchObject([{ detail: expect.stringContaining('Ben') }]);
  first.dismiss({ id: first.warnings()[0].id });
  first.hear('device', 'Cleo', -24 * HOUR);
  expect(first.warnings()).toEqual([]);
  first.close();

  const second = start(first.profileDir);
  second.hear('ledger', 'Ethereum', 24 * HOUR);
  expect(second.warnings()).toEqual([]);
  second.hear('device', 'Cleo', -24 * HOUR);
  expect(second.warnings()).toHaveLength(1);
});

test('a ledger that bears this clock out overrules the devices, and one that stands still proves nothing', () => {
  const { hear, warnings } = start();
  hear('ledger', 'Practice', -1000 * HOUR, true);
  expect(warnings()).toEqual([]);
  hear('device', 'Ben', 24 * HOUR);
  hear('ledger', 'Practice', 0, true);
  expect(warnings()).toHaveLength(1);
  hear('ledger', 'Ethereum', 0);
  expect(warnings()).toEqual([]);

  const borneOut = start();
  borneOut.hear('ledger', 'Ethereum', 0);
  borneOut.hear('device', 'Ben', 24 * HOUR);
  expect(borneOut.warnings()).toEqual([]);
});

test('the warning stays until every device that disagreed has come to agree', () => {
  const { hear, warnings, notifications } = start();
  hear('device', 'Ana', 24 * HOUR);
  hear('device', 'Ben', -24 * HOUR);
  hear('device', 'Ana', 0);
  expect(warnings()).toMatchObject([{ detail: expect.stringContaining('Ben') }]);
  expect(notifications).toHaveLength(1);
  hear('device', 'Ben', 0);
  expect(warnings()).toEqual([]);

  hear('device', 'Cleo', 24 * HOUR);
  expect(warnings()).toMatchObject([{ detail: expect.stringContaining('Cleo') }]);
});

test('once this clock is set right, the first device that agrees ends the warning', () => {
  const { hear, warnings } = start();
  hear('device', 'Ana', 24 * HOUR);
  hear('device', 'Ben', 24 * HOUR);
  vi.setSystemTime(Date.now() + 24 * HOUR);
  onTestFinished(() => void vi.useRealTimers());
  hear('device', 'Ben', 0);
  expect(warnings()).toEqual([]);
});

test('a device that keeps changing its time raises only three notifications', () => {
  const { hear, notifications } = start();
  for (let turn = 0; turn < 10; turn++) hear('device', 'Ana', turn % 2 ? 0 : 24 * HOUR);
  expect(notifications).toHaveLength(3);
});
