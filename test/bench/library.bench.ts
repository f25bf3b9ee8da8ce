import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { test } from 'vitest';
import { writeNewProject } from '../../main/library/archive/write-new-project';
import { startCore, tempDir } from '../support/core';
import { outsideFiles } from '../support/files';
import { JUDE, manifestOf, manyChunks, projectZip, saveIn } from '../support/translations';
import { median, medians, report, timeMs } from './measure';

const largestSample = outsideFiles('translationstudio/samples/aab_obs_text_obs.zip');

async function emptyLibrary() {
  const core = await startCore({ start: false });
  const importFile = (path: string) => core.call('library.import', { path, existing: 'merge' });
  return { ...core, importFile };
}

test.skipIf(!largestSample)('the largest real sample, beside unzip', async () => {
  const dir = tempDir();
  const { satchel, unzip } = await medians(
    {
      satchel: async () => {
        const library = await emptyLibrary();
        return timeMs(() => library.importFile(largestSample!));
      },
      unzip: () => timeMs(() => execFileSync('unzip', ['-q', largestSample!, '-d', join(dir, randomUUID())])),
    },
    5,
  );
  report('Import of 699 text files', {
    value: satchel,
    unit: 'ms',
    peer: { name: 'unzip', value: unzip },
    atMost: 10,
  });
});

test('a project of 12,000 chunks with its history, beside one of 1,200', async () => {
  const dir = tempDir();
  let longestWait = 0;

  async function lifeOf(count: number) {
    const [file, chunks] = [join(dir, `${count}.tstudio`), manyChunks(count)];
    await writeNewProject(file, { manifest: manifestOf(), chunks });
    const revision = saveIn(dir, await projectZip({ ...chunks, ...manyChunks(count / 10, 'At first') }));
    const library = await emptyLibrary();
    const stalls = monitorEventLoopDelay({ resolution: 1 });
    stalls.enable();
    const times = {
      Import: await timeMs(() => library.importFile(file)),
      Opening: await timeMs(() => library.call('library.read', { id: JUDE })),
      Merge: await timeMs(() => library.importFile(revision)),
      Export: await timeMs(() => library.call('library.export', { id: JUDE, file })),
    };
    stalls.disable();
    longestWait = Math.max(longestWait, stalls.max / 1e6);
    return times;
  }

  await lifeOf(200);
  const rounds = [];
  for (let round = 0; round < 3; round++)
    rounds.push({ small: await lifeOf(1200), large: await lifeOf(12_000) });
  for (const step of ['Import', 'Opening', 'Merge', 'Export'] as const) {
    const value = median(rounds.map(({ large }) => large[step]));
    const peer = {
      name: 'ten times that of 1,200',
      value: median(rounds.map(({ small }) => small[step])) * 10,
    };
    report(`${step} of 12,000 chunks`, { value, unit: 'ms', peer, atMost: 1 });
  }
  report('Longest wait of a call meanwhile', { value: longestWait, unit: 'ms' });
});

test('a library of 500 projects, beside one of 50', async () => {
  const dir = tempDir();
  const library = await emptyLibrary();
  let held = 0;

  async function growTo(size: number) {
    let importing = 0;
    for (; held < size; held++) {
      const file = saveIn(dir, await projectZip(manyChunks(10), { target_language: { id: `x-${held}` } }));
      const time = await timeMs(() => library.importFile(file));
      if (held >= size - 25) importing += time / 25;
    }
    return {
      importing,
      ...(await medians({ listing: () => timeMs(() => library.call('library.list')) }, 51)),
    };
  }

  const [small, large] = [await growTo(50), await growTo(500)];
  const tenTimes = { name: 'ten times that of 50', value: small.listing * 10 };
  report('Listing 500 projects', { value: large.listing, unit: 'ms', peer: tenTimes, atMost: 1 });
  report('An import into 500 projects', {
    value: large.importing,
    unit: 'ms',
    peer: { name: 'one into 50', value: small.importing },
  });
});
