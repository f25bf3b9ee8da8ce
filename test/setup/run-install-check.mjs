import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { installPackages, root } from '../../app/setup/project.mjs';

// Installs Satchel outside the checkout, from its tarball and from its last commit, and tries each.

const scratch = mkdtempSync(join(tmpdir(), 'satchel-install-'));
const output = (command, args, cwd) => execFileSync(command, args, { cwd, encoding: 'utf8' });
const lastLine = (text) => text.trim().split('\n').at(-1);

async function check(name, source) {
  const dir = join(scratch, name);
  mkdirSync(dir);
  writeFileSync(join(dir, 'package.json'), '{}');
  output('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', source], dir);
  const satchel = join(dir, 'node_modules/.bin/satchel');

  const { imported, transaction } = JSON.parse(lastLine(output(satchel, ['demo', '--json'], dir)));
  if (!imported || !transaction) throw new Error(`The demo from the ${name} gave no result.`);

  const app = spawn(satchel, ['--json', '--interface=lo', `--profile=${join(dir, 'profile')}`], { cwd: dir });
  const [line] = await once(createInterface(app.stdout), 'line', { signal: AbortSignal.timeout(120_000) });
  app.kill();
  await once(app, 'close');
  const { url, event } = JSON.parse(line);
  if (!url && event !== 'opened') throw new Error(`The app from the ${name} did not open: ${line}`);
  console.log(
    `From the ${name}: the demo passed, and the app opened in ${url ? 'the browser host' : 'Electron'}.`,
  );
}

installPackages();
try {
  const tarball = lastLine(output('npm', ['pack', '--silent', `--pack-destination=${scratch}`], root));
  await check('tarball', join(scratch, tarball));
  await check('git-url', `git+${pathToFileURL(root).href}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
