import { spawnSync } from 'node:child_process';
import { run } from '../../app/setup/project.mjs';

export const onPath = (program) => `command -v ${program}`;
const library = (name) => `ldconfig -p | grep -q ${name}`;

// Each entry is a Debian package, and a shell test that passes on any Linux that has its like.
export const FOR_WINDOWS = {
  xvfb: onPath('Xvfb'),
  'libgtk-3-0': library('libgtk-3.so.0'),
  libnss3: library('libnss3.so'),
  'libnss3-tools': onPath('certutil'),
  openssl: onPath('openssl'),
  libgbm1: library('libgbm.so.1'),
  libasound2: library('libasound.so.2'),
  'fonts-noto-core': 'fc-list :lang=fa | grep -q .',
};
export const FOR_BROWSER = {
  chromium: ['chromium', 'chromium-browser', 'google-chrome'].map(onPath).join(' || '),
};
export const FOR_NAMESPACES = {
  iproute2: onPath('ip'),
  nftables: onPath('nft'),
  'python3-zeroconf': '/usr/bin/python3 -c "import zeroconf"',
};
export const FOR_CLOCKS = {
  faketime: onPath('faketime'),
};
export const FOR_WINE = {
  wine: onPath('wine'),
  wine64: onPath('wineserver'),
  iproute2: onPath('ip'),
};
export const FOR_BENCHMARKS = {
  'openssh-client': onPath('scp'),
  'openssh-server': onPath('sshd'),
  rsync: onPath('rsync'),
  unzip: onPath('unzip'),
};

export const isRoot = process.getuid?.() === 0;

export function passes(test) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
  return spawnSync('sh', ['-c', test], { env, stdio: 'ignore' }).status === 0;
}

/** As root on Debian, installs what is missing; elsewhere on Linux, names it and stops. */
export function requireSystemPackages(needs) {
  if (process.platform !== 'linux') return;
  const missing = Object.keys(needs).filter((name) => !passes(needs[name]));
  if (missing.length === 0) return;
  if (!isRoot || !passes(onPath('apt-get'))) {
    console.error(`These system packages are missing (by their Debian names): ${missing.join(' ')}`);
    process.exit(1);
  }
  console.error(`Installing ${missing.join(', ')}.`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], env);
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', '-o=Dpkg::Use-Pty=0', ...missing], env);
}
