import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startCli } from '../../support/commands';
import { tempDir } from '../../support/core';
import { makeComputer, makeLan, type Computer } from '../../support/namespaces';
import { reach } from '../../support/reach';

/** Computers on one network, at 10.1.0.1 and on. */
export async function makeNetwork(count: number) {
  const lan = await makeLan(onTestFinished);
  const computers = await Promise.all(Array.from({ length: count }, () => makeComputer(onTestFinished)));
  computers.forEach((computer, index) => lan.plug(computer, `10.1.0.${index + 1}/24`));
  return computers;
}

/** A command on every interface of a computer that the test made. */
export const startOn = (computer: Computer, args: string[], profile?: string) =>
  startCli(args, { prefix: computer.prefix, flags: ['--json'], profile });

/** A `satchel receive --yes` there, and a client of its core. */
export async function startSatchel(
  computer: Computer,
  name: string,
  { profile, into = join(tempDir(), 'in') }: { profile?: string; into?: string } = {},
) {
  const command = startOn(computer, ['receive', '--into', into, '--yes', '--name', name], profile);
  await command.waitForLine();
  const { call } = await reach(command.profile);
  const near = async () => (await call('peers.list')).filter((device) => device.near);
  const sees = (...names: string[]) =>
    expect
      .poll(async () => (await near()).map((device) => device.name).sort(), { interval: 100 })
      .toEqual(names);
  async function send(to: string, ...paths: string[]) {
    const deviceIds = (await near()).filter((device) => device.name === to).map(({ id }) => id);
    return (await call('transfers.send', { deviceIds, content: { kind: 'files', paths } }))[0];
  }
  return { ...command, into, call, near, sees, send };
}

/** Drops the incoming packets that match an nftables rule, until the returned function is called. */
export function dropIncoming(computer: Computer, match: string) {
  computer.sh(
    `nft 'add table inet test; add chain inet test in { type filter hook input priority 0; }; add rule inet test in ${match} drop'`,
  );
  return () => computer.sh('nft delete table inet test');
}
