import type { PromiseFsClient } from 'isomorphic-git';
import { pace } from '../../support/pace';

export const GIT_DIR = '/git';

function missing(): Promise<never> {
  return Promise.reject(Object.assign(new Error('No such file'), { code: 'ENOENT' }));
}

/** Shows isomorphic-git only what `read` gives, by path inside `.git`. It cannot reach the disk. */
export function memoryFs(read: (path: string) => Buffer | undefined): PromiseFsClient {
  const written = new Map<string, Buffer>();
  return {
    promises: {
      async readFile(path = '', options?: { encoding?: string }) {
        await pace();
        const bytes = written.get(path) ?? read(path.slice(GIT_DIR.length + 1));
        if (!bytes) return missing();
        return options?.encoding ? bytes.toString() : bytes;
      },
      writeFile: (path: string, bytes: Uint8Array) => Promise.resolve(written.set(path, Buffer.from(bytes))),
      readdir: (folder: string) =>
        Promise.resolve(
          [...written.keys()]
            .filter((path) => path.startsWith(`${folder}/`))
            .map((path) => path.slice(folder.length + 1)),
        ),
      stat: missing,
      lstat: missing,
      mkdir: missing,
      rmdir: missing,
      unlink: missing,
      readlink: missing,
      symlink: missing,
    },
  };
}
