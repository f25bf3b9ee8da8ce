import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

type ChunkBody = (...scope: [unknown, NodeJS.Require, NodeJS.Module, string, string]) => void;

/** By then the functions that a start needs have been compiled too. */
const SAVE_AFTER_MS = 2000;
const KEEP_MS = 30 * 24 * 3600 * 1000;
const DIGEST_BYTES = 32;

/** V8 checks neither that its bytecode is whole nor that it is this source's, and crashes if it is not. */
const digestOf = (source: Buffer, bytecode: Buffer): Buffer =>
  createHash('sha256').update(source).update(bytecode).digest();

function readBytecode(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(file);
    const bytecode = stored.subarray(DIGEST_BYTES);
    return digestOf(source, bytecode).equals(stored.subarray(0, DIGEST_BYTES)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function dropOld(dir: string): void {
  for (const file of readdirSync(dir).map((name) => join(dir, name)))
    if (statSync(file).mtimeMs < Date.now() - KEEP_MS) rmSync(file);
}

/** Loads the rest of the build with V8's bytecode from an earlier start, which is kept in `dir`. */
export function useCodeCache(dir: string, buildDir: string): void {
  const unsaved: { file: string; source: Buffer; script: Script }[] = [];
  const { extensions } = createRequire(join(buildDir, 'any.cjs'));

  function save(): void {
    if (unsaved.length === 0) return;
    try {
      mkdirSync(dir, { recursive: true, mode: 0o700 });
      for (const { file, source, script } of unsaved.splice(0)) {
        const bytecode = script.createCachedData();
        writeFileSync(file, Buffer.concat([digestOf(source, bytecode), bytecode]), { mode: 0o600 });
      }
      dropOld(dir);
    } catch {
      // The next start is only slower.
    }
  }

  extensions['.cjs'] = (module, filename) => {
    if (dirname(filename) !== buildDir) return void extensions['.js'](module, filename);
    const file = join(dir, `${basename(filename, '.cjs')}-${process.versions.v8}`);
    const source = readFileSync(filename);
    const cachedData = readBytecode(file, source);
    const wrapped = `(function (exports, require, module, __filename, __dirname) {${source.toString()}\n})`;
    const script = new Script(wrapped, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) {
      unsaved.push({ file, source, script });
      setTimeout(save, SAVE_AFTER_MS).unref();
    }
    (script.runInThisContext() as ChunkBody)(
      module.exports,
      createRequire(filename),
      module,
      filename,
      buildDir,
    );
  };
  process.on('exit', save);
}
