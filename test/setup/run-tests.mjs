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
run('npx', ['vitest', 'run', '--exclude', CROWD]);
run('npx', ['vitest', 'run', CROWD]);
run('npx', ['playwright', 'test', '--grep-invert=@alone']);
// These need an empty Nearby screen, and all tests share one loopback.
run('npx', ['playwright', 'test', '--grep=@alone', '--workers=1']);
