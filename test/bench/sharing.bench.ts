import { execFile, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  appendFileSync,
  createWriteStream,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { startCli } from '../support/commands';
import { reach } from '../support/reach';
import { sha256OfFile } from '../support/trees';
import { median, medians, report, timeMs } from './measure';
import { canCompareWithSsh, startSshd } from './ssh';

const GIB = 1024;
const run = promisify(execFile);

function memoryDir() {
  const dir = mkdtempSync(join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), 'satchel-bench-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

function bigFile(dir: string, mebibytes: number) {
  const path = join(dir, `${mebibytes}.bin`);
  const block = randomBytes(1 << 20);
  for (let count = 0; count < mebibytes; count++) appendFileSync(path, block);
  return path;
}

function smallFiles(dir: string, count: number) {
  const path = join(dir, `${count}-files`);
  mkdirSync(path);
  for (let index = 0; index < count; index++) writeFileSync(join(path, `${index}.bin`), randomBytes(4096));
  return path;
}

/** Times one copy of `source` into a fresh folder. */
async function intoFreshFolder(dir: string, source: string, copy: (into: string) => Promise<number>) {
  const into = mkdtempSync(join(dir, 'into-'));
  // A virtual machine may take five times as long over memory that it has not used lately.
  await run('cp', ['-r', source, join(into, 'warm')]);
  rmSync(join(into, 'warm'), { recursive: true });
  return copy(into).finally(() => rmSync(into, { recursive: true }));
}

function peakMegabytes(pid: number | undefined) {
  try {
    return (
      (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024) / 1e6
    );
  } catch {
    return 0;
  }
}

/** The whole `satchel send`, to a `satchel receive` that waits. */
async function timeSatchel(
  dir: string,
  source: string,
  into: string,
  meddle?: (receiver: ChildProcess, tick: number) => void,
) {
  const receiver = startCli(['receive', '--into', into, '--yes', '--port', '0'], {
    profile: join(dir, 'receiver'),
  });
  const { port } = await receiver.waitForLine();
  const start = performance.now();
  const sender = startCli(['send', source, '--to', `127.0.0.1:${port}`], { profile: join(dir, 'sender') });
  let senderPeak = 0;
  let ticks = 0;
  const watch = setInterval(() => {
    senderPeak = Math.max(senderPeak, peakMegabytes(sender.child.pid));
    meddle?.(receiver.child, ticks++);
  }, 50);
  const { code, stdout } = await sender.done;
  const ms = performance.now() - start;
  clearInterval(watch);
  receiver.child.kill('SIGCONT');
  expect(code, stdout).toBe(0);
  const receiverPeak = peakMegabytes(receiver.child.pid);
  await receiver.stop();
  return { ms, senderPeak, receiverPeak };
}

/** Unencrypted and unchecked: what the machine can move at all. */
async function timeRawTcp(source: string, into: string) {
  const server = createServer({ highWaterMark: 1 << 20 }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stored = once(server, 'connection').then(([socket]) =>
    pipeline(socket, createWriteStream(join(into, 'raw'), { highWaterMark: 1 << 20 })),
  );
  const script = `cat "$0" > /dev/tcp/127.0.0.1/${(server.address() as AddressInfo).port}`;
  return timeMs(() => Promise.all([run('bash', ['-c', script, source]), stored])).finally(() =>
    server.close(),
  );
}

async function rivals(dir: string, source: string) {
  const config = await startSshd(dir);
  const command = (name: string, args: string[]) => () =>
    intoFreshFolder(dir, source, (into) => timeMs(() => run(name, [...args, source, `peer:${into}/`])));
  return {
    satchel: () => intoFreshFolder(dir, source, async (into) => (await timeSatchel(dir, source, into)).ms),
    scp: command('scp', ['-F', config, '-rpq']),
    rsync: command('rsync', ['-a', '-e', `ssh -F ${config}`]),
  };
}

test.runIf(canCompareWithSsh())('one large file', async () => {
  const dir = memoryDir();
  const source = bigFile(dir, GIB);
  const raw = () => intoFreshFolder(dir, source, (into) => timeRawTcp(source, into));
  const ms = await medians({ ...(await rivals(dir, source)), raw }, 5);
  const [faster, slower] = ms.scp < ms.rsync ? (['scp', 'rsync'] as const) : (['rsync', 'scp'] as const);
  const beside = (name: string, value: number) => ({ value: ms.satchel, unit: 'ms', peer: { name, value } });
  report('Send 1 GiB', { ...beside(faster, ms[faster]), atMost: 0.6 });
  report('Send 1 GiB', beside(slower, ms[slower]));
  report('Send 1 GiB', beside('raw TCP', ms.raw));
});

test.runIf(canCompareWithSsh())('many small files', async () => {
  const dir = memoryDir();
  const ms = await medians(await rivals(dir, smallFiles(dir, 5000)), 5);
  const beside = (name: 'scp' | 'rsync') => ({
    value: ms.satchel,
    unit: 'ms',
    peer: { name, value: ms[name] },
  });
  report('Send 5,000 files of 4 KiB', { ...beside('rsync'), atMost: 0.75 });
  report('Send 5,000 files of 4 KiB', beside('scp'));
});

test.each([
  { what: '5 GiB', base: '1 GiB', make: bigFile, small: GIB, factor: 5 },
  { what: '50,000 files', base: '5,000 files', make: smallFiles, small: 5000, factor: 10 },
])('growth to $what', async ({ what, base, make, small, factor }) => {
  const dir = memoryDir();
  const peaks = { sender: 0, receiver: 0 };
  const send = (source: string) => () =>
    intoFreshFolder(dir, source, async (into) => {
      const { ms, senderPeak, receiverPeak } = await timeSatchel(dir, source, into);
      peaks.sender = Math.max(peaks.sender, senderPeak);
      peaks.receiver = Math.max(peaks.receiver, receiverPeak);
      return ms;
    });
  const ms = await medians({ less: send(make(dir, small)), more: send(make(dir, small * factor)) });
  report(`Send ${what}`, {
    value: ms.more,
    unit: 'ms',
    peer: { name: base, value: ms.less },
    atMost: factor,
  });
  for (const [side, value] of Object.entries(peaks))
    report(`The ${side}’s peak memory for ${what}`, { value, unit: 'MB', atMost: 250 });
});

test('a slow reader', async () => {
  const dir = memoryDir();
  const source = bigFile(dir, 5 * GIB);
  const into = join(dir, 'into');
  // The receiver is frozen for half of the time.
  const { senderPeak, receiverPeak } = await timeSatchel(dir, source, into, (receiver, tick) =>
    receiver.kill(tick % 10 < 5 ? 'SIGSTOP' : 'SIGCONT'),
  );
  expect(await sha256OfFile(join(into, basename(source)))).toBe(await sha256OfFile(source));
  report('Peak memory of either side for 5 GiB to a slow reader', {
    value: Math.max(senderPeak, receiverPeak),
    unit: 'MB',
    atMost: 250,
  });
});

test('answers during a transfer', async () => {
  const dir = memoryDir();
  const [sending, receiving] = ['a', 'b'].map((name) =>
    startCli(['receive', '--into', join(dir, `into-${name}`), '--yes', '--port', '0'], {
      profile: join(dir, name),
    }),
  );
  const [{ port }] = await Promise.all([receiving.waitForLine(), sending.waitForLine()]);
  const sides = { sender: await reach(sending.profile), receiver: await reach(receiving.profile) };
  const device = await sides.sender.call('peers.add', { address: `127.0.0.1:${port}` });
  for (const [what, path] of [
    ['1 GiB', bigFile(dir, GIB)],
    ['50,000 files', smallFiles(dir, 50_000)],
  ]) {
    const [{ id }] = await sides.sender.call('transfers.send', {
      deviceIds: [device.id],
      content: { kind: 'files', paths: [path] },
    });
    let state = 'preparing';
    const isRunning = () => ['preparing', 'waiting', 'active'].includes(state);
    await Promise.all(
      Object.entries(sides).map(async ([side, { call }]) => {
        const waits: number[] = [];
        while (isRunning()) {
          waits.push(
            await timeMs(
              async () =>
                (state = (await call('transfers.list')).find((each) => each.id === id)?.state ?? state),
            ),
          );
          await sleep(20);
        }
        report(`The ${side}’s slowest of ${waits.length} answers during ${what}`, {
          value: Math.max(...waits),
          unit: 'ms',
          atMost: 50,
        });
      }),
    );
    expect(state).toBe('done');
  }
});

test('a new peer appears', async () => {
  const dir = memoryDir();
  const start = (name: string) =>
    startCli(['receive', '--into', dir, '--port', '0', '--name', name], { profile: join(dir, name) });
  const watcher = start('watcher');
  await watcher.waitForLine();
  const { call } = await reach(watcher.profile);
  const waits = [];
  for (const name of ['first', 'second', 'third']) {
    const isListed = async () => (await call('peers.list')).some((device) => device.name === name);
    waits.push(
      await timeMs(() => (start(name), expect.poll(isListed, { interval: 10, timeout: 20_000 }).toBe(true))),
    );
  }
  report('From starting a new profile’s command until it is listed', {
    value: median(waits),
    unit: 'ms',
    atMost: 1000,
  });
});
