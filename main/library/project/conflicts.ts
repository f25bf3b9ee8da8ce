const MAX_VERSIONS = 12;

/** The lines of each version. */
type Versions = string[][];

interface OpenConflict {
  before: Versions;
  sides: Versions;
  /** Inside the `|||||||` section, which shows the common ancestor and is nobody's version. */
  inAncestor: boolean;
}

export function hasConflict(text: string): boolean {
  return text.startsWith('<<<<<<< ') || text.includes('\n<<<<<<< ');
}

/** Each version of `before`, followed by the matching version of `after`. */
function continueWith(before: Versions, after: Versions): Versions {
  const pick = (versions: Versions, index: number): string[] => versions[index] ?? versions.at(-1) ?? [];
  return Array.from({ length: Math.max(before.length, after.length) }, (_, index) =>
    pick(before, index).concat(pick(after, index)),
  );
}

/**
 * The whole texts that git's conflict markers hold, the local one first. Markers nest where a conflict was
 * passed on and merged again. A text without markers, or too tangled to take apart, is its only version.
 */
export function versionsOf(text: string): string[] {
  if (!hasConflict(text) || (text.match(/^<{7} /gm)?.length ?? 0) > 200) return [text];
  const open: OpenConflict[] = [];
  let current: Versions = [[]];

  function endSide(conflict: OpenConflict): void {
    if (!conflict.inAncestor) conflict.sides.push(...current);
    current = [[]];
  }
  function close(conflict: OpenConflict): void {
    endSide(conflict);
    open.pop();
    current = continueWith(conflict.before, conflict.sides);
  }

  const lines = text.split('\n');
  if (lines.at(-1) === '' && lines.at(-2)?.startsWith('>>>>>>>')) lines.pop();
  for (const line of lines) {
    const conflict = open.at(-1);
    if (line.startsWith('<<<<<<< ')) {
      open.push({ before: current, sides: [], inAncestor: false });
      current = [[]];
    } else if (conflict && (line.trimEnd() === '=======' || line.startsWith('||||||| '))) {
      endSide(conflict);
      conflict.inAncestor = line.startsWith('|');
    } else if (conflict && line.startsWith('>>>>>>>')) close(conflict);
    else for (const version of current) version.push(line);
    if (current.length + (conflict?.sides.length ?? 0) > MAX_VERSIONS) return [text];
  }
  for (const conflict of [...open].reverse()) close(conflict);
  return [...new Set(current.map((version) => version.join('\n')))];
}

/** Written as git writes them, so that translationStudio and BTT Writer show the conflict too. */
export function withMarkers(versions: string[]): string {
  return `${versions.reduce((ours, theirs) => `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> incoming`)}\n`;
}
