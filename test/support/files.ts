import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A folder for one test, and the function that removes it. */
export function makeScratchDir() {
  const dir = mkdtempSync(join(tmpdir(), 'satchel-test-'));
  return { dir, remove: () => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }) };
}

export function readVectors(path: string) {
  return JSON.parse(readFileSync(join(projectRoot, 'test/vectors', path), 'utf8'));
}

/** Other people's files are not part of the project. Says so, and returns nothing, where they are absent. */
export function outsideFiles(path: string) {
  const full = join(projectRoot, '../shared/protocols', path);
  if (existsSync(full)) return full;
  console.warn(`Skipping the tests on ${path}: those files are not beside this checkout.`);
  return undefined;
}
