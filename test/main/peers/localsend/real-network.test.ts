import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { runCli, startCli } from '../../../support/commands';
import { tempDir } from '../../../support/core';
import { canMakeNamespaces, makeComputer, makeLan, type Computer } from '../../../support/namespaces';
import { readTree, writeTree } from '../../../support/trees';
import { runNpmLocalSend } from './npm-localsend';

/** Another computer, on a network of its own with `ours`. */
async function neighbourOf(ours: Computer, subnet: string, link: string) {
  const [lan, theirs] = await Promise.all([makeLan(onTestFinished), makeComputer(onTestFinished)]);
  lan.plug(ours, `${subnet}.1/29`, link);
  lan.plug(theirs, `${subnet}.2/29`);
  return theirs;
}

const LISTEN_FOR_BOTH = `
  const hear = (port) => require('dgram').createSocket('udp4', (bytes, from) => console.log(port, from.address, String(bytes)));
  const multicast = hear(53317).bind(53317, () => {
    multicast.addMembership('224.0.0.167', process.argv[1]);
    hear(9939).bind(9939, () => console.log('ready'));
  });`;

describe.runIf(canMakeNamespaces())('between computers', () => {
  test('files go both ways with npm’s localsend, and each finds the other', async () => {
    const ours = await makeComputer(onTestFinished);
    const theirs = await neighbourOf(ours, '10.9.0', 'eth0');
    const dir = tempDir();
    const content = randomBytes(1_500_000).toString('hex');
    writeTree(dir, { 'trip/notes/ñ.txt': 'hello', 'trip/big.txt': content });
    const options = {
      prefix: ours.prefix,
      profile: join(dir, 'profile'),
      flags: ['--json', '--with', 'localsend'],
    };

    const receiving = startCli(
      ['receive', '--into', join(dir, 'ours'), '--yes', '--once', '--name', 'Desk'],
      options,
    );
    await receiving.waitForLine();
    const sent = await runNpmLocalSend(theirs, ['send', '10.9.0.1', join(dir, 'trip/big.txt')]).done;
    expect(sent).toMatchObject({ code: 0, output: expect.stringContaining('Target device: Desk') });
    expect((await receiving.done).code).toBe(0);
    expect(readTree(join(dir, 'ours'))).toEqual({ 'big.txt': content });

    const flags = ['--alias', 'Pixel', '--saveDir', join(dir, 'theirs'), '--pin', '4711', '--verbose'];
    const other = runNpmLocalSend(theirs, ['receive', ...flags]);
    await expect.poll(other.output).toContain('Receiver is running');
    const send = (...more: string[]) => runCli(['send', join(dir, 'trip'), ...more], options);
    expect(await send('--to', '10.9.0.2:53317')).toMatchObject({
      code: 1,
      result: { error: { code: 'pin-needed' } },
    });
    expect(await send('--to', 'Pixel', '--pin', '4711')).toMatchObject({
      code: 0,
      result: { files: 2, bytes: 3_000_005 },
    });
    await expect
      .poll(() => readTree(join(dir, 'theirs')))
      .toEqual({ 'trip/notes/ñ.txt': 'hello', 'trip/big.txt': content });
    expect(other.output()).toContain('Device discovered:');
  });

  test('both protocols keep to the interface that was named', async () => {
    const ours = await makeComputer(onTestFinished);
    const [chosen, other] = await Promise.all(
      ['10.9.1', '10.9.2'].map(async (subnet, index) => {
        const computer = await neighbourOf(ours, subnet, `eth${index}`);
        const listener = { computer, heard: '' };
        computer
          .spawn(process.execPath, ['-e', LISTEN_FOR_BOTH, `${subnet}.2`])
          .stdout.on('data', (text) => (listener.heard += text));
        await expect.poll(() => listener.heard).toBe('ready\n');
        return listener;
      }),
    );
    const flags = ['--json', '--interface', 'eth0', '--with', 'localsend', '--with', 'tstudio'];
    startCli(['receive', '--into', tempDir()], { prefix: ours.prefix, flags });
    await expect.poll(() => chosen.heard).toMatch(/^9939 10\.9\.1\.1 \{"port":\d+,"version":2\}$/m);
    await expect.poll(() => chosen.heard).toMatch(/^53317 10\.9\.1\.1 .*"announce":true/m);
    expect(other.heard).toBe('ready\n');
    const beaconed = /"port":(\d+),"version":2\}/.exec(chosen.heard)![1];
    for (const port of [53317, beaconed])
      expect(ours.sh(`ss -Hltn sport = :${port}`).match(/\S+:\d+/g)).toEqual([`10.9.1.1:${port}`]);
  });
});
