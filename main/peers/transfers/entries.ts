import { createHash } from 'node:crypto';
import type { OfferItem, TransferView } from '../../../shared/contract/transfers';
import { chooser, type Selection } from '../../../shared/selection';
import { cleanLabel } from '../devices/names';
import type { Content, Entry } from '../sharing-protocol';
import { identityOf } from './revision';
import { inSlices } from './slices';

export const MAX_ENTRIES = 200_000;
const MAX_PATH_LENGTH = 4096;
const MAX_DEPTH = 100;
/** All the paths of one offer together, in UTF-16 code units. */
export const MAX_PATH_TOTAL = 32_000_000;
export const MAX_STAMPS = 64;
const MAX_TITLE_LENGTH = 255;
/** The range of a `Date`. */
const MAX_TIME = 8.64e15;

/** A name that only some system forbids is made safe later. A path that tries to leave the folder is refused. */
export function isSoundEntry({ path, size, modified }: Entry): boolean {
  const parts = path.split('/');
  return (
    path.length <= MAX_PATH_LENGTH &&
    parts.length <= MAX_DEPTH &&
    parts.every((part) => part !== '' && part !== '.') &&
    !/(^|[/\\])\.\.($|[/\\])|^[a-z]:[/\\]|^\\|\0/i.test(path) &&
    (size === null || (Number.isSafeInteger(size) && size >= 0)) &&
    Math.abs(modified ?? 0) <= MAX_TIME
  );
}

export interface Totals {
  files: number;
  bytes: number | null;
}

export function totalsOf(entries: Entry[], indexes: Iterable<number> = entries.keys()): Totals {
  const totals: Totals = { files: 0, bytes: 0 };
  for (const index of indexes) {
    const entry = entries[index];
    if (!entry || entry.isFolder) continue;
    totals.files++;
    totals.bytes = entry.size === null || totals.bytes === null ? null : totals.bytes + entry.size;
  }
  return totals;
}

/** What lies directly in one folder of an offer. */
export async function itemsIn(entries: Entry[], folder: string): Promise<OfferItem[]> {
  const prefix = folder && `${folder}/`;
  const items = new Map<string, OfferItem>();
  for await (const slice of inSlices(entries, 5000)) {
    for (const entry of slice) {
      if (!entry.path.startsWith(prefix)) continue;
      const slash = entry.path.indexOf('/', prefix.length);
      const path = slash < 0 ? entry.path : entry.path.slice(0, slash);
      let item = items.get(path);
      if (!item)
        items.set(
          path,
          (item = { path, name: path.slice(prefix.length), isFolder: false, files: 0, bytes: 0 }),
        );
      item.isFolder ||= slash >= 0 || entry.isFolder === true;
      if (entry.isFolder) continue;
      item.files++;
      item.bytes += entry.size ?? 0;
    }
  }
  return [...items.values()];
}

export async function chosenIndexes(entries: Entry[], selection: Selection): Promise<number[]> {
  const isChosen = chooser(selection);
  const indexes: number[] = [];
  let index = 0;
  for await (const slice of inSlices(entries, 5000))
    for (const { path } of slice) {
      if (isChosen(path)) indexes.push(index);
      index++;
    }
  return indexes;
}

/** Equal for two offers only when they offer the same thing. */
async function digestOf(content: Content): Promise<string> {
  const hash = createHash('sha256').update(
    JSON.stringify([content.kind, content.kind === 'text' && content.text]),
  );
  // The slices' length is part of the digest, which unfinished transfers have stored.
  for await (const slice of inSlices(content.entries, 1000))
    hash.update(JSON.stringify(slice.map(identityOf)));
  return hash.digest('hex');
}

const clean = (label: string): string => cleanLabel(label, MAX_TITLE_LENGTH);

type EntriesSummary = Totals & { title: string; items: number };

/** What the transfer list says of some of an offer's entries. */
export function summariseEntries(content: Content, indexes: number[]): EntriesSummary {
  const tops = new Set<string>();
  let prefix = '/';
  for (const index of indexes) {
    const path = content.entries[index]?.path ?? '';
    // Nearly every path lies in the same folder as the one before it.
    if (path.startsWith(prefix)) continue;
    const [top = ''] = path.split('/', 1);
    tops.add(top);
    prefix = `${top}/`;
  }
  const [first = ''] = tops;
  const title = content.kind === 'project' ? content.project.name || content.project.id : first;
  return { title: clean(title), items: tops.size, ...totalsOf(content.entries, indexes) };
}

export type OfferSummary = EntriesSummary &
  Pick<TransferView, 'kind' | 'text' | 'project'> & { digest: string };

export async function summarise(content: Content): Promise<OfferSummary> {
  const project = content.kind === 'project' ? content.project : null;
  return {
    ...summariseEntries(content, [...content.entries.keys()]),
    kind: content.kind,
    text: content.kind === 'text' ? content.text : null,
    project: project && { ...project, name: clean(project.name), language: clean(project.language) },
    digest: await digestOf(content),
  };
}
