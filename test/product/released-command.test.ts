import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, startCli } from '../support/commands';
import { tempDir } from '../support/core';
import { buildRelease, hasRelease } from '../support/served';
import { PASSWORD, writeWallet } from '../support/wallet';

test.runIf(hasRelease)(
  'the first release’s command calls a running app of this one, password and all',
  async () => {
    const command = buildRelease();
    const profile = join(tempDir(), 'profile');
    await writeWallet(profile);
    await startCli(['serve'], { profile }).waitForLine();
    await runCli(['call', 'vault.unlock', JSON.stringify({ password: PASSWORD })], { profile });
    await runCli(['call', 'vault.setAutoLock', '{"minutes":7}'], {
      profile,
      command,
      input: `${PASSWORD}\n`,
    });
    // A core of the command's own would be locked.
    expect((await runCli(['call', 'vault.status'], { profile, command })).result).toMatchObject({
      state: 'unlocked',
      autoLockMinutes: 7,
    });
  },
  // The first run installs the release's packages.
  600_000,
);
