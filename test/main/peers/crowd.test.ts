import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { tempDir } from '../../support/core';
import { canMakeNamespaces } from '../../support/namespaces';
import { sha256OfFile, writeTree } from '../../support/trees';
import { dropIncoming, makeNetwork, startSatchel } from './lan';
import { newIdentity } from './stranger';

const PEERS = 50;
const TRANSFERS = 10;
const PATIENT = { timeout: 300_000, interval: 500 };

test.runIf(canMakeNamespaces())(
  'fifty peers all find each other, and ten transfers run together',
  { timeout: 600_000 },
  async () => {
    const computers = await makeNetwork(PEERS);
    // All namespaces share one table of neighbours, which by default holds 1,024. Permanent entries do not count.
    const mac = (index: number) => `02:00:00:00:00:${index.toString(16).padStart(2, '0')}`;
    const neighbours = computers.map(
      (_, index) => `neighbour add 10.1.0.${index + 1} lladdr ${mac(index)} dev eth0`,
    );
    computers.forEach((computer, index) =>
      computer.sh(`ip -batch - <<END\nlink set eth0 address ${mac(index)}\n${neighbours.join('\n')}\nEND`),
    );

    // Making the identities here spares each of the fifty from loading the code that makes one.
    const peers = await Promise.all(
      computers.map(async (computer, index) => {
        const profile = tempDir();
        await newIdentity(profile);
        return startSatchel(computer, `Peer ${index}`, { profile });
      }),
    );
    for (const peer of peers) await expect.poll(peer.near, PATIENT).toHaveLength(PEERS - 1);

    const [receiver, ...senders] = peers.slice(0, TRANSFERS + 1);
    const source = writeTree(
      tempDir(),
      Object.fromEntries(senders.map((_, index) => [`${index}.bin`, randomBytes(1 << 20)])),
    );
    // Full packets are held back until all ten downloads have begun.
    const release = dropIncoming(computers[0], 'tcp sport 27811-27820 meta length > 1400');
    await Promise.all(senders.map((sender, index) => sender.send('Peer 0', join(source, `${index}.bin`))));
    await expect
      .poll(() => receiver.call('transfers.activity'), PATIENT)
      .toMatchObject({ active: TRANSFERS });
    release();
    for (const [index, sender] of senders.entries()) {
      await expect.poll(() => sender.call('transfers.list'), PATIENT).toMatchObject([{ state: 'done' }]);
      expect(await sha256OfFile(join(receiver.into, `${index}.bin`))).toBe(
        await sha256OfFile(join(source, `${index}.bin`)),
      );
    }
    await Promise.all(peers.map((peer) => peer.stop('SIGKILL')));
  },
);
