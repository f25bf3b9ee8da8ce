import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { runCli, startCli } from '../support/commands';
import { tempDir } from '../support/core';
import { arrivalOf, linkWallets, payRequest, waitForRequest } from '../support/links';
import { MINIMAL_ID } from '../support/other-apps';
import { meet, waitForTransfer } from '../support/peers';
import { deliver, fillDevices, offer } from '../support/released/fill-sharing';
import { firstAccount, NXT, settle } from '../support/released/fill-wallet';
import { buildRelease, hasRelease, serve } from '../support/served';
import { importCase, saveIn } from '../support/translations';
import { readTree, writeTree } from '../support/trees';
import { writeWallet } from '../support/wallet';

const TREE = {
  'خريطة.txt': 'a map',
  'Workshop/notes.txt': 'notes',
  'Workshop/drafts/one.txt': 'x'.repeat(300_000),
};
const PROJECT = { kind: 'project', projectId: MINIMAL_ID } as const;

function filesToSend() {
  const dir = writeTree(tempDir(), TREE);
  return ['خريطة.txt', 'Workshop'].map((name) => join(dir, name));
}

describe.runIf(hasRelease).each(['sender', 'receiver'])('with the first release as the %s', (side) => {
  /** The other side has no entry, and so is today's build. */
  const commands: Record<string, string> = {};
  // The first run installs the release's packages.
  beforeAll(() => void (commands[side] = buildRelease()), 600_000);

  async function startPair() {
    const dir = tempDir();
    const into = tempDir();
    const [sender, receiver] = await Promise.all(
      ['sender', 'receiver'].map(async (name) => {
        await writeWallet(join(dir, name));
        const app = await serve(join(dir, name), {
          practiceDir: join(dir, 'practice'),
          command: commands[name],
        });
        await app.call('peers.configure', { name, folder: into });
        return app;
      }),
    );
    const [project] = await sender.call('library.import', { path: saveIn(dir, importCase('minimal')) });
    return { sender, receiver, into, project };
  }

  test('a file, a part of a folder and a text arrive, and a refusal is understood', async () => {
    const { sender, receiver, into } = await startPair();
    await deliver(sender, receiver, { kind: 'files', paths: filesToSend() }, ['Workshop/notes.txt']);
    expect(readTree(into)).toEqual({ ...TREE, 'Workshop/notes.txt': undefined });
    expect(await deliver(sender, receiver, { kind: 'text', text: 'شكرا' })).toMatchObject({ text: 'شكرا' });

    const { sent, received } = await offer(sender, receiver, PROJECT);
    await receiver.call('transfers.decline', { id: received });
    await waitForTransfer(sender, sent, 'declined');
  });

  test('the commands send and receive a file and a folder', async () => {
    const into = tempDir();
    const receiver = startCli(['receive', '--into', into, '--yes', '--port', '0'], {
      command: commands.receiver,
    });
    const to = `127.0.0.1:${(await receiver.waitForLine()).port}`;
    const sent = await runCli(['send', ...filesToSend(), '--to', to], { command: commands.sender });
    expect(sent).toMatchObject({ code: 0 });
    expect(readTree(into)).toEqual(TREE);
  });

  test('devices are verified, and a shared translation is listed and fetched', async () => {
    const { sender, receiver, project } = await startPair();
    await fillDevices(sender, receiver);
    const { idOfA: deviceId } = await meet(sender, receiver);
    expect(await receiver.call('peers.list')).toContainEqual(
      expect.objectContaining({ id: deviceId, verified: true }),
    );
    await sender.call('library.setShared', { id: project.id, shared: true });
    expect(await receiver.call('peers.shared', { deviceId })).toMatchObject([{ id: project.id }]);
    await receiver.call('transfers.pull', { deviceId, projectId: project.id });
    await expect.poll(() => receiver.call('library.list')).toMatchObject([{ sha256: project.sha256 }]);
  });

  test('a translation arrives with its stamp, and is paid for on Nxt', async () => {
    const { sender, receiver, project } = await startPair();
    for (const app of [sender, receiver]) await app.call('wallet.faucet', NXT);
    const subject = { kind: 'project', id: project.id } as const;
    await settle(sender, await sender.call('stamps.draft', { ...NXT, subject }));
    await deliver(sender, receiver, PROJECT);
    expect(await receiver.call('library.read', { id: project.id })).toMatchObject({
      blocks: (await sender.call('library.read', { id: project.id })).blocks,
    });
    const { address } = await firstAccount(sender, NXT);
    await expect
      .poll(() => receiver.call('stamps.check', { subject }))
      .toMatchObject([{ state: 'unchanged', proof: { address } }]);

    const { linkOfA: linkId } = await linkWallets(sender, receiver);
    const [work] = await sender.call('library.works');
    const asked = await sender.call('requests.askPayment', {
      linkId,
      ...NXT,
      amount: '500',
      memo: 'Jude',
      work,
    });
    const requestId = await arrivalOf(receiver, 'Jude');
    await waitForRequest(receiver, requestId, { work });
    expect(await receiver.call('library.checkWork', work)).toMatchObject({ state: 'received', held: true });
    await payRequest(receiver, requestId);
    await waitForRequest(sender, asked.id, { state: 'done' });
  });
});
