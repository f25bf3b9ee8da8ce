/**
 * The part of an offer that the receiver wants. A path is left out when it or a folder around it is in `skip`,
 * unless one nearer to it is in `keep`. The empty path is the whole offer.
 */
export interface Selection {
  skip: string[];
  keep: string[];
}

const isInside = (path: string, folder: string): boolean =>
  folder === '' ? path !== '' : path.startsWith(`${folder}/`);

/** Returns a test that is quick enough for every path of a large offer. */
export function chooser({ skip, keep }: Selection): (path: string) => boolean {
  const marks = new Map([
    ...skip.map((path) => [path, false] as const),
    ...keep.map((path) => [path, true] as const),
  ]);
  return (path) => {
    for (let end = path.length; marks.size > 0 && end > 0; end = path.lastIndexOf('/', end - 1)) {
      const mark = marks.get(path.slice(0, end));
      if (mark !== undefined) return mark;
    }
    return marks.get('') ?? true;
  };
}

export function isPartlyChosen({ skip, keep }: Selection, folder: string): boolean {
  return [...skip, ...keep].some((path) => isInside(path, folder));
}

/** Chooses or leaves out a path with all that is in it. */
export function withChoice({ skip, keep }: Selection, path: string, isWanted: boolean): Selection {
  const isElsewhere = (marked: string): boolean => marked !== path && !isInside(marked, path);
  const rest = { skip: skip.filter(isElsewhere), keep: keep.filter(isElsewhere) };
  if (chooser(rest)(path) !== isWanted) (isWanted ? rest.keep : rest.skip).push(path);
  return rest;
}
