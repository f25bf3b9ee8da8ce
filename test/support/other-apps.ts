import { expect } from 'vitest';
import { tempDir, type TestCore } from './core';
import { waitForOffer } from './peers';
import { importCase, saveIn } from './translations';

/** The project in the import case `minimal`. */
export const MINIMAL_ID = 'fa_jud_text_reg';

export const importMinimal = (core: TestCore) =>
  core.call('library.import', { path: saveIn(tempDir(), importCase('minimal')) });

export async function nearNamed(core: TestCore, name: string) {
  return (await core.call('peers.list')).filter((device) => device.near && device.name === name);
}

export async function listedAs(core: TestCore, name: string) {
  await expect.poll(() => nearNamed(core, name)).not.toEqual([]);
  return (await nearNamed(core, name))[0];
}

export async function acceptOffer(core: TestCore, skip: string[] = []) {
  const { id } = await waitForOffer(core);
  await core.call('transfers.accept', { id, skip });
  return id;
}

/** The transfer, once it has stopped. */
export async function endOf(core: TestCore, id: string) {
  const get = () => core.call('transfers.get', { id });
  await expect.poll(async () => (await get()).state).not.toMatch(/preparing|waiting|active/);
  const transfer = await get();
  return { ...transfer, code: transfer.reason?.code };
}
