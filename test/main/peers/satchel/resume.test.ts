import { randomBytes } from 'node:crypto';
import { readdirSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tempDir } from '../../../support/core';
import { canMakeNamespaces } from '../../../support/namespaces';
import { waitForTransfer } from '../../../support/peers';
import { sha256OfFile, writeTree } from '../../../support/trees';
import { dropIncoming, makeNetwork, startOn, startSatchel } from '../lan';

const MB = 1_000_000;

async function setUp() {
  const [a, b] = await makeNetwork(2);
  const source = writeTree(tempDir(), { 'first.txt': 'first', 'big.bin': randomBytes(24 * MB) });
  const paths = ['first.txt', 'big.bin'].map((name) => join(source, name));
  let lift = () => '';
  return {
    a,
    b,
    paths,
    /** Lets 5 MB of download through from now on, so that a transfer is certain to be caught midway. */
    ration() {
      lift();
      lift = dropIncoming(b, 'tcp sport 27811-27820 quota over 5 mbytes');
    },
    open: () => lift(),
  };
}

const finalNames = (into: string) => readdirSync(into).filter((name) => !name.startsWith('.satchel-part-'));

function largestIn(into: string) {
  const sizes = readdirSync(into, { recursive: true, encoding: 'utf8' }).map(
    (path) => statSync(join(into, path), { throwIfNoEntry: false })?.size ?? 0,
  );
  return Math.max(...sizes, 0);
}

async function partHolds(into: string, bytes: number) {
  await expect.poll(() => largestIn(into)).toBeGreaterThan(bytes);
  await expect.poll(() => finalNames(into)).toEqual(['first.txt']);
}

describe.runIf(canMakeNamespaces())('in network namespaces', () => {
  test('a transfer goes on after kill -9 of the sender, kill -9 of the receiver, and a dropped connection', async () => {
    const { a, b, paths, ration, open } = await setUp();
    const first = await startSatchel(b, 'Ben');
    const { into } = first;
    const args = ['send', ...paths, '--to', 'Ben', '--wait', '100'];
    ration();
    const killed = startOn(a, args);
    await partHolds(into, 4 * MB);
    await killed.stop('SIGKILL');
    await first.waitForLine(({ state }) => state === 'interrupted');

    ration();
    const sender = startOn(a, args, killed.profile);
    await partHolds(into, 8 * MB);
    await first.stop('SIGKILL');

    ration();
    const second = await startSatchel(b, 'Ben', { profile: first.profile, into });
    await partHolds(into, 12 * MB);
    // Both ends of the download are reset, while the channel stays.
    b.sh(
      `nft 'add table inet cut; add chain inet cut in { type filter hook input priority -1; }; add rule inet cut in ip daddr 10.1.0.2 tcp sport 27811-27820 reject with tcp reset'`,
    );
    await expect.poll(() => sender.output.stderr.match(/Waiting for Ben/g)?.length).toBeGreaterThan(1);
    b.sh('nft delete table inet cut');
    open();

    expect(await sender.done).toMatchObject({ code: 0, result: { files: 2, bytes: 24 * MB + 5 } });
    expect((await second.call('transfers.list'))[0].bytesResumed).toBeGreaterThan(12 * MB);
    await expect.poll(() => readdirSync(into).sort()).toEqual(['big.bin', 'first.txt']);
    expect(await sha256OfFile(join(into, 'big.bin'))).toBe(await sha256OfFile(paths[1]));
  });

  test('a send that is run again for the last bytes ends well, and doubles nothing', async () => {
    const { a, b, ration, open } = await setUp();
    const source = join(writeTree(tempDir(), { 'short.bin': randomBytes(6 * MB) }), 'short.bin');
    const into = tempDir();
    const receiver = startOn(b, ['receive', '--into', into, '--yes', '--once', '--name', 'Ben']);
    const args = ['send', source, '--to', 'Ben', '--wait', '100'];
    ration();
    const killed = startOn(a, args);
    await expect.poll(() => largestIn(into)).toBeGreaterThan(4 * MB);
    await killed.stop('SIGKILL');
    await receiver.waitForLine(({ state }) => state === 'interrupted');
    open();

    expect(await startOn(a, args, killed.profile).done).toMatchObject({ code: 0, result: { files: 1 } });
    expect(await receiver.done).toMatchObject({ code: 0 });
    expect(readdirSync(into)).toEqual(['short.bin']);
  });

  test('either side can cancel midway, and a source that changed meanwhile is noticed', async () => {
    const { a, b, paths, ration, open } = await setUp();
    const [ana, ben] = await Promise.all([startSatchel(a, 'Ana'), startSatchel(b, 'Ben')]);
    await ana.sees('Ben');
    for (const [canceller, other] of [
      [ben, ana],
      [ana, ben],
    ]) {
      ration();
      await ana.send('Ben', ...paths);
      await partHolds(ben.into, 4 * MB);
      await canceller.call('transfers.cancel', { id: (await canceller.call('transfers.list'))[0].id });
      expect(await canceller.call('transfers.list')).toMatchObject([
        { state: 'cancelled', reason: { code: 'cancelled' } },
      ]);
      await expect
        .poll(() => other.call('transfers.list'))
        .toMatchObject([{ state: 'cancelled', reason: { code: 'cancelled-there' } }]);
      await expect.poll(() => readdirSync(ben.into)).toEqual(['first.txt']);
    }

    ration();
    const { id } = await ana.send('Ben', ...paths);
    await partHolds(ben.into, 4 * MB);
    await ana.stop('SIGKILL');
    const { mtime } = statSync(paths[1]);
    writeFileSync(paths[1], 'same size, same time', { flag: 'r+' });
    utimesSync(paths[1], mtime, mtime);
    open();
    const restarted = await startSatchel(a, 'Ana', { profile: ana.profile });
    await waitForTransfer(restarted, id, 'failed');
    await expect
      .poll(() => ben.call('transfers.list'))
      .toMatchObject([{ state: 'interrupted', reason: { code: 'source-changed' } }]);
    await restarted.send('Ben', ...paths);
    expect(await waitForTransfer(restarted, id, 'done')).toMatchObject({
      sourceChanged: true,
      bytesResumed: 5,
    });
    expect(finalNames(ben.into).sort()).toEqual(['big.bin', 'first.txt']);
    expect(await sha256OfFile(join(ben.into, 'big.bin'))).toBe(await sha256OfFile(paths[1]));
  });

  test('a disk that is too small, or fills midway, is named on both sides, and a retry works', async () => {
    const { a, b, paths, ration, open } = await setUp();
    const into = tempDir();
    b.sh(`mount -t tmpfs -o size=10m disk ${into}`);
    const [ana, ben] = await Promise.all([startSatchel(a, 'Ana'), startSatchel(b, 'Ben', { into })]);
    const seenByBen = `/proc/${b.pid}/root${into}`;
    await ana.sees('Ben');
    const { id } = await ana.send('Ben', ...paths);
    expect((await waitForTransfer(ana, id, 'failed')).reason?.code).toBe('disk-full-there');
    expect(await ben.call('transfers.list')).toMatchObject([{ reason: { code: 'no-room' } }]);

    b.sh(`mount -o remount,size=30m ${into}`);
    ration();
    await ana.call('transfers.retry', { id });
    await partHolds(seenByBen, 4 * MB);
    b.sh(`mount -o remount,size=10m ${into}`);
    open();
    expect((await waitForTransfer(ana, id, 'failed')).reason?.code).toBe('disk-full-there');
    const [failed] = await ben.call('transfers.list');
    expect(failed.reason?.code).toBe('disk-full');
    await expect.poll(() => readdirSync(seenByBen)).toEqual(['first.txt']);

    b.sh(`mount -o remount,size=30m ${into}`);
    await ben.call('transfers.retry', { id: failed.id });
    await waitForTransfer(ana, id, 'done');
    expect(finalNames(seenByBen).sort()).toEqual(['big.bin', 'first.txt']);
  });
});
