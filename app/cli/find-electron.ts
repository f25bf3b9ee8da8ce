import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fs, removeTreeSync } from '../../main/support/files';

const STALL_MS = 8000;

function packageDir(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

function installedBinary(dir: string): string | undefined {
  const pathFile = join(dir, 'path.txt');
  const name = fs.existsSync(pathFile) ? fs.readFileSync(pathFile, 'utf8') : 'electron';
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(dir, 'dist'), name);
  return fs.existsSync(binary) ? binary : undefined;
}

function bytesUnder(dir: string): number {
  try {
    const paths = fs.readdirSync(dir, { recursive: true, encoding: 'utf8' });
    return paths.reduce((sum, path) => sum + fs.statSync(join(dir, path)).size, 0);
  } catch {
    return 0;
  }
}

/** A slow download is waited for; one that does not move is given up within seconds. */
async function download(dir: string): Promise<void> {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'satchel-electron-'));
  const env = { ...process.env, TMPDIR: scratch, TEMP: scratch, TMP: scratch };
  const installer = spawn(process.execPath, [join(dir, 'install.js')], { env, stdio: 'ignore' });
  let seen = 0;
  const watchdog = setInterval(() => {
    const now = bytesUnder(scratch) + bytesUnder(join(dir, 'dist'));
    if (now === seen || now <= 4096) installer.kill();
    seen = now;
  }, STALL_MS);
  await new Promise((resolve) => installer.on('close', resolve).on('error', resolve));
  clearInterval(watchdog);
  removeTreeSync(scratch);
}

/** The official Electron binary, downloaded on first use. */
export async function findElectron(tell: (text: string) => void): Promise<string | undefined> {
  const dir = packageDir();
  if (!dir) return undefined;
  if (!installedBinary(dir)) {
    tell('Downloading Electron, for Satchel’s window…');
    await download(dir);
  }
  return installedBinary(dir);
}
