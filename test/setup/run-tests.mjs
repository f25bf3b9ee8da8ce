import { installPackages, run } from '../../app/setup/project.mjs';
import {
  FOR_BROWSER,
  FOR_CLOCKS,
  FOR_NAMESPACES,
  FOR_WINDOWS,
  isRoot,
  requireSystemPackages,
} from './system-packages.mjs';

installPackages();
// Only root may make network namespaces; for anyone else those tests are skipped.
requireSystemPackages({ ...FOR_WINDOWS, ...FOR_BROWSER, ...FOR_CLOCKS, ...(isRoot && FOR_NAMESPACES) });

// Its fifty processes would starve any test beside them.
const CROWD = 'test/main/peers/crowd.test.ts';
const SLOW = [
  // These first install and build the first release.
  'test/product/released-',
  // These start and restart real processes many times over.
  'test/main/links/restored-copies',
  'test/main/links/wrong-clocks',
  'test/main/chains/nxt/wrong-clocks',
  'test/main/peers/satchel/resume',
  'test/main/payments/drill',
  // This plays out thousands of steps between copies of a wallet.
  'test/main/links/model/copies.property',
];

if (process.argv.includes('--slow')) {
  run('npx', ['vitest', 'run', CROWD]);
  run('npx', ['vitest', 'run', ...SLOW]);
  run('npx', ['playwright', 'test', '--grep=@slow']);
} else {
  run('npx', ['vitest', 'run', ...[CROWD, ...SLOW].map((start) => `--exclude=${start}*`)]);
  run('npx', ['playwright', 'test', '--grep-invert=@alone|@slow']);
  // These need an empty Nearby screen, and all tests share one loopback.
  run('npx', ['playwright', 'test', '--grep=@alone', '--workers=1']);
}
