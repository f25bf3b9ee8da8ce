import { randomBytes } from 'node:crypto';
import { appendFileSync, closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../main/peers/localsend/setup';
import { startDevice } from '../main/peers/localsend/stand-in-device';
import { runCli, startCli } from '../support/commands';
import { startCore } from '../support/core';
import { waitForTransfer } from '../support/peers';
import { sha256OfFile } from '../support/trees';
import { median, medians, report, timeMs } from './measure';

const MIB = 2 ** 20;

const peakMegabytes = (pid: number) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1000;

test('receiving from LocalSend, beside receiving from a Satchel', async () => {
  const dir = mkdtempSync('/dev/shm/satchel-bench-');
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  const [into, profile] = [join(dir, 'in'), join(dir, 'profile')];

  async function makeFile(mebibytes: number) {
    const path = join(dir, `${mebibytes}.bin`);
    const block = randomBytes(MIB);
    for (let count = 0; count < mebibytes; count++) appendFileSync(path, block);
    return { path, size: mebibytes * MIB, sha256: await sha256OfFile(path) };
  }

  const usualPort = await freePort();
  await runCli(['call', 'localsend.configure', JSON.stringify({ enabled: true, port: usualPort })], {
    profile,
  });
  const phone = await startDevice({ usualPort }, onTestFinished);
  const receiver = startCli(['receive', '--into', into, '--yes', '--name', 'Desk'], { profile });
  const { port } = await receiver.waitForLine();
  await expect.poll(() => phone.listed.get('Desk')).toBeDefined();
  const desk = phone.listed.get('Desk');

  /** From the offer to the receiver's word that the file is checked and stored, with both programs running. */
  async function timed(transfer: () => Promise<unknown>) {
    const ms = await timeMs(transfer);
    rmSync(join(into, 'file.bin'), { force: true });
    rmSync(join(into, '1024.bin'), { force: true });
    return ms / 1000;
  }

  async function fromPhone({ path, size, sha256 }: Awaited<ReturnType<typeof makeFile>>) {
    const { json: grant } = await phone.offer(desk, [['file.bin', '', { size, sha256 }]]);
    const { outgoing, reply } = await phone.begin(desk, phone.uploadPath(grant, 0));
    // The sender shares this computer's cores, as a phone does not, so it does as little as it can.
    const [file, block] = [openSync(path, 'r'), Buffer.alloc(MIB / 4)];
    while (readSync(file, block) > 0) await new Promise((written) => outgoing.write(block, written));
    closeSync(file);
    outgoing.end();
    expect((await reply).status).toBe(200);
  }

  const small = await makeFile(256);
  await timed(() => fromPhone(small));
  rmSync(small.path);
  const peakAfterSmall = peakMegabytes(receiver.child.pid!);
  const large = await makeFile(1024);
  await timed(() => fromPhone(large));
  const peakAfterLarge = peakMegabytes(receiver.child.pid!);

  const satchel = await startCore();
  const deviceIds = [(await satchel.call('peers.add', { address: `127.0.0.1:${port}` })).id];
  async function fromSatchel() {
    const [{ id }] = await satchel.call('transfers.send', {
      deviceIds,
      content: { kind: 'files', paths: [large.path] },
    });
    await waitForTransfer(satchel, id, 'done');
  }
  const seconds = await medians({
    localSend: () => timed(() => fromPhone(large)),
    satchel: () => timed(fromSatchel),
  });

  const registers = [];
  for (let count = 0; count < 9; count++)
    registers.push(await timeMs(() => phone.call(desk, 'register', phone.info)));

  report('LocalSend, receiving 1 GiB', {
    value: seconds.localSend,
    unit: 's',
    peer: { name: 'from a Satchel', value: seconds.satchel },
    atMost: 1.5,
  });
  report('LocalSend, peak memory for 1 GiB', {
    value: peakAfterLarge,
    unit: 'MB',
    peer: { name: 'for 256 MiB', value: peakAfterSmall },
    atMost: 1.25,
  });
  report('LocalSend, answering /register, TLS included', {
    value: median(registers),
    unit: 'ms',
    atMost: 500,
  });
});
