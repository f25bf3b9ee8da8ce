import type { PickRequest } from '../../shared/contract/app';
import { AppError } from '../../shared/errors';

/** A file, or a folder where `file` is absent. */
interface Entry {
  path: string;
  file?: File;
}

export function chooseEntries({ kind, extensions = [] }: PickRequest): Promise<Entry[]> {
  const input = document.createElement('input');
  input.type = 'file';
  input.multiple = kind === 'files';
  input.webkitdirectory = kind === 'folder';
  input.accept = extensions.map((extension) => `.${extension}`).join();
  return new Promise((resolve) => {
    const answer = (): void =>
      resolve([...(input.files ?? [])].map((file) => ({ path: file.webkitRelativePath || file.name, file })));
    input.addEventListener('change', answer);
    input.addEventListener('cancel', answer);
    input.click();
  });
}

async function walk(entry: FileSystemEntry): Promise<Entry[]> {
  const path = entry.fullPath.slice(1);
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    return [{ path, file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: Entry[][] = [[{ path }]];
  for (;;) {
    // A reader gives a folder in batches, and an empty one at its end.
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (batch.length === 0) return found.flat();
    found.push(...(await Promise.all(batch.map(walk))));
  }
}

export async function droppedEntries({ items }: DataTransfer): Promise<Entry[]> {
  const entries = [...items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry ? walk(entry) : file ? [{ path: file.name, file }] : [];
  });
  return (await Promise.all(entries)).flat();
}

/** A page never learns a path, so the host takes copies. Gives the paths of the top entries. */
export async function upload(entries: Entry[], key: string): Promise<string[]> {
  const batch = crypto.randomUUID();
  const paths = new Set<string>();
  for (const { path, file } of entries) {
    const query = new URLSearchParams({ batch, path, ...(file && { modified: String(file.lastModified) }) });
    const response = await fetch(`/upload?${query}`, {
      method: 'POST',
      headers: { 'x-satchel-key': key },
      // With the page's own policy of no referrer, a browser would send no origin either.
      referrerPolicy: 'same-origin',
      body: file,
    });
    if (!response.ok) throw new AppError('upload-failed', await response.text());
    paths.add(await response.text());
  }
  return [...paths];
}
