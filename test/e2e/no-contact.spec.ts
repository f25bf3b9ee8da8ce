import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { reachProfile } from '../../app/host/reach-profile';
import { listMethods } from '../../shared/contract';
import { createClient } from '../../shared/contract/client';
import { projectRoot } from '../support/files';
import { canMakeNamespaces, makeComputer, makeLan } from '../support/namespaces';
import { PASSWORD, writeWallet } from '../support/wallet';
import { appEnvironment, appFlags, expect, test } from './fixtures';

const WATCH_MS = 4000;

// Counts and drops whatever is meant for the world beyond the LAN, and every name look-up.
const FIREWALL = `
table inet watch {
  counter beyond {}
  chain out {
    type filter hook output priority 0;
    th dport 53 counter name beyond drop
    ip daddr != { 10.77.0.0/24, 127.0.0.0/8, 224.0.0.0/4, 255.255.255.255 } counter name beyond drop
  }
}`;

test('a fresh profile contacts nothing beyond the LAN until a network is turned on', async ({ dir }) => {
  test.skip(!canMakeNamespaces());
  const cleanUps: (() => void)[] = [];
  const later = (work: () => void) => cleanUps.push(work);
  try {
    const [lan, computer, router] = await Promise.all([
      makeLan(later),
      makeComputer(later),
      makeComputer(later),
    ]);
    lan.plug(computer, '10.77.0.2/24');
    lan.plug(router, '10.77.0.1/24');
    router.sh('ip address add 10.78.0.1/32 dev lo');
    computer.sh(`ip route add default via 10.77.0.1; echo '${FIREWALL}' | nft -f -`);
    const packetsBeyond = () =>
      Number(/packets (\d+)/.exec(computer.sh('nft list counter inet watch beyond'))![1]);

    const home = join(dir, 'ana');
    const profile = join(home, 'profile');
    mkdirSync(home);
    await writeWallet(profile);
    const onEveryInterface = appFlags(profile).filter((flag) => !flag.startsWith('--interface'));
    const args = [join(projectRoot, 'dist/electron.cjs'), ...onEveryInterface];
    const electron = computer.spawn(process.env.TEST_ELECTRON!, args, { env: appEnvironment(home) });
    await expect.poll(async () => (await reachProfile(profile))?.leave, { timeout: 90_000 }).toBeDefined();
    const { transport } = (await reachProfile(profile, { start: true }))!;
    const { call } = createClient(transport);

    await call('vault.unlock', { password: PASSWORD });
    const reads = (await listMethods()).filter((method) =>
      /\.(list|status|self|info|unread|starters|diagnose)$/.test(method),
    );
    for (const method of reads) await transport.invoke(method, undefined);
    for (const { id: networkId, kind } of await call('networks.list')) {
      if (kind !== 'practice') await expect(call('wallet.refresh', { networkId })).rejects.toThrow();
    }
    // An absence cannot be waited for, so it is watched for a while.
    await new Promise((resolve) => setTimeout(resolve, WATCH_MS));
    expect(packetsBeyond()).toBe(0);

    await call('networks.setEndpoints', { networkId: 'sepolia', endpoints: ['http://10.78.0.1:8545'] });
    await call('networks.turn', { networkId: 'sepolia', on: true });
    void transport.invoke('networks.check', { networkId: 'sepolia' });
    await expect.poll(packetsBeyond).toBeGreaterThan(0);
    electron.kill('SIGKILL');
    await once(electron, 'close');
  } finally {
    for (const cleanUp of cleanUps) cleanUp();
  }
});
