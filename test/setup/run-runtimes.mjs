import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages, root, run } from '../../app/setup/project.mjs';
import { FOR_WINE, isRoot, onPath, passes, requireSystemPackages } from './system-packages.mjs';

if (process.platform !== 'linux' || process.arch !== 'x64' || !passes(onPath('micromamba'))) {
  console.error('These tests need Linux on x64, and micromamba to install the two runtimes.');
  process.exit(1);
}

/** Installs conda-forge's build of Node into `.cache/`, once, and returns its folder. */
function installNode(platform, version) {
  const dir = join(root, '.cache', `node-${version}-${platform}`);
  const finished = join(dir, 'finished');
  if (existsSync(finished)) return dir;
  console.error(`Installing Node ${version} for ${platform}.`);
  rmSync(dir, { recursive: true, force: true });
  const source = ['--override-channels', '--channel', 'conda-forge', '--platform', platform];
  run('micromamba', ['create', '--yes', '--quiet', '--prefix', dir, ...source, `nodejs=${version}`]);
  writeFileSync(finished, '');
  return dir;
}

installPackages();
requireSystemPackages(FOR_WINE);
const runtimes = {
  TEST_NODE_24: join(installNode('linux-64', 24), 'bin/node'),
  TEST_WINDOWS_NODE: join(installNode('win-64', 22), 'node.exe'),
};

// In these namespaces there is only loopback, and every process ends with the run, however that ends.
const namespaces = ['--net', '--pid', '--mount-proc', '--kill-child', ...(isRoot ? [] : ['--map-root-user'])];
// The shell stays as the first process, to reap those that Wine leaves.
const script = 'ip link set lo up && npx vitest run --config vitest.runtimes.config.ts "$@"; exit $?';
run('unshare', [...namespaces, 'sh', '-c', script, 'sh', ...process.argv.slice(2)], runtimes);
