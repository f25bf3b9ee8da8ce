import { fileURLToPath } from 'node:url';

/** A file of the build, such as `hash.worker.cjs`. Both `main/` and `dist/` lie beside `dist/`. */
export function bundledFile(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}
