import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Existing } from '../../../main/library/import/importer';
import type { ExportFormat } from '../../../shared/contract/library';
import { startCore, tempDir } from '../../support/core';
import { JUDE, manifestOf, saveIn, unzip, zipOf, type Contents } from '../../support/translations';

export async function openLibrary(options: Parameters<typeof startCore>[0] = {}) {
  const core = await startCore({ start: false, ...options });
  const dir = tempDir();

  async function importAll(archive: Uint8Array | Promise<Uint8Array>, existing: Existing = 'ask') {
    return core.call('library.import', { path: saveIn(dir, await archive), existing });
  }
  async function exported(id = JUDE, format: ExportFormat = 'tstudio') {
    return readFileSync((await core.call('library.export', { id, format, file: join(dir, 'out') })).file);
  }
  /** The chunks as an export has them. */
  async function chunks(id = JUDE) {
    const files = Object.entries(await unzip(await exported(id))).filter(([path]) =>
      /^[^/]+\/[^/.]+\/[^/]+\.txt$/.test(path),
    );
    return Object.fromEntries(files.map(([path, bytes]) => [path.slice(id.length + 1), bytes.toString()]));
  }
  const manifest = async (id = JUDE) =>
    JSON.parse((await unzip(await exported(id)))[`${id}/manifest.json`]!.toString());
  const take = async (...given: Parameters<typeof importAll>) => (await importAll(...given))[0]!;
  return { ...core, dir, importAll, take, exported, chunks, manifest, list: () => core.call('library.list') };
}

function writeAll(dir: string, contents: Record<string, string | Buffer | null>) {
  for (const [path, data] of Object.entries(contents)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    if (data === null) rmSync(join(dir, path));
    else writeFileSync(join(dir, path), data);
  }
}

/** A project folder kept with the real git, as the translators' apps keep theirs. */
function workingCopy(dir: string) {
  const env = { ...process.env, GIT_CONFIG_GLOBAL: '/dev/null', GIT_CONFIG_NOSYSTEM: '1' };
  const identity = ['-c', 'user.name=Translator', '-c', 'user.email=translator@example.test'];
  const git = (...args: string[]) =>
    execFileSync('git', [...identity, ...args], { cwd: dir, env, encoding: 'utf8', stdio: 'pipe' }).trim();
  const contents = (): Contents =>
    Object.fromEntries(
      (readdirSync(dir, { recursive: true }) as string[])
        .filter((path) => statSync(join(dir, path)).isFile())
        .map((path) => [path, readFileSync(join(dir, path))]),
    );
  const copy = {
    dir,
    git,
    contents,
    zip: () => zipOf(contents(), 'project/'),
    write: (changes: Parameters<typeof writeAll>[1]) => writeAll(dir, changes),
    commit(changes: Parameters<typeof writeAll>[1], manifest?: object) {
      writeAll(dir, {
        ...changes,
        ...(manifest && { 'manifest.json': JSON.stringify(manifestOf(manifest)) }),
      });
      git('add', '-A');
      git('commit', '-m', 'Work');
      return copy;
    },
    fork() {
      const other = tempDir();
      cpSync(dir, other, { recursive: true });
      return workingCopy(other);
    },
  };
  return copy;
}

export function newRepository(chunks: Contents, manifest: object = {}) {
  const copy = workingCopy(tempDir());
  copy.git('init', '-b', 'master', '--template=');
  return copy.commit(chunks, manifest);
}

export async function checkOut(archive: Uint8Array, id = JUDE) {
  const dir = tempDir();
  writeAll(dir, await unzip(archive));
  return workingCopy(join(dir, id));
}
