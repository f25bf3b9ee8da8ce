import { readFileSync } from 'node:fs';
import { outsideFiles } from '../support/files';
import { importCase, saveIn, unzip } from '../support/translations';
import { expect, test } from './fixtures';
import * as job from './main-job-steps';

test('the main job, through two Electron windows', async ({ launch, dir }) => {
  const [ana, ben] = await Promise.all(
    ['Ana’s laptop 1', 'Ben’s laptop 1'].map(async (name) => ({ ...(await launch(name[0])), name })),
  );
  const minimal = { ...job.MINIMAL, file: saveIn(dir, importCase('minimal')) };

  await test.step('find each other by mDNS', () => job.findEachOther(ana, ben));

  await test.step('a declined offer fetches nothing, and tells the sender', async () => {
    await job.addToLibrary(ana, minimal);
    await job.offer(ana, ben, minimal);
    await ben.press('Decline');
    await expect(ana.page.getByRole('list', { name: 'Transfers' })).toContainText('Declined');
    expect(await ben.call('library.list')).toEqual([]);
    expect(await ben.call('transfers.list')).toMatchObject([{ bytesDone: 0 }]);
  });

  await test.step('an accepted offer is imported', async () => {
    await job.offer(ana, ben, minimal);
    await ben.check('main-job-offer');
    await job.acceptAndRead(ben, minimal);
  });

  await test.step('so is a real translation', async (step) => {
    const file = outsideFiles('translationstudio/samples/aaa_php_text_ulb.tstudio');
    step.skip(!file, 'The real samples are not beside this checkout.');
    await ana.call('library.remove', { id: 'fa_jud_text_reg' });
    const real = {
      file: file!,
      book: 'Philippians',
      language: 'Ghotuo',
      progress: '0%',
      text: await firstVerse(file!),
    };
    await job.addToLibrary(ana, real);
    await job.offer(ana, ben, real);
    await job.acceptAndRead(ben, real);
  });

  await test.step('create wallets and link', () => job.createWalletsAndLink(ana, ben));
  await test.step('ask and pay', () => job.askAndPay(ana, ben, dir, () => ben.check('main-job-confirm')));
});

/** The first words of the sample, read from the zip itself. */
async function firstVerse(file: string) {
  const chunk = (await unzip(readFileSync(file)))['aaa_php_text_ulb/01/01.txt'].toString();
  return /\\v 1\s+([^\\\n]{10,40})/.exec(chunk)![1].trim();
}
