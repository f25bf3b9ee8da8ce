import { pace } from '../../support/pace';
import { versionsOf, withMarkers } from './conflicts';
import type { Json, Manifest } from './manifest';
import { chunkId, type Files } from './paths';
import type { Project } from './project';

/** `bases` are the latest common ancestors: none for unrelated histories, several after crossed merges. */
interface Sides<Value> {
  ours: Value;
  theirs: Value;
  bases: Value[];
}

type ChangedBy = 'neither' | 'ours' | 'theirs' | 'both';

function whoChanged<Value>({ ours, theirs, bases }: Sides<Value | undefined>): ChangedBy {
  if (ours === theirs) return 'neither';
  // Ancestors that disagree say nothing about who changed the value, and nor does having none.
  const base = bases.every((value) => value === bases[0]) ? bases[0] : undefined;
  if (ours === base) return 'theirs';
  return theirs === base ? 'ours' : 'both';
}

function mapSides<From, To>({ ours, theirs, bases }: Sides<From>, at: (side: From) => To): Sides<To> {
  return { ours: at(ours), theirs: at(theirs), bases: bases.map(at) };
}

/** Every version that differs by more than Unicode form, or white space at its ends. A deleted chunk is an empty one. */
function distinctVersions(ours = '', theirs = ''): string[] {
  const versions = new Map<string, string>();
  for (const version of [...versionsOf(ours), ...versionsOf(theirs)]) {
    const wording = version.trim().normalize();
    if (!versions.has(wording)) versions.set(wording, version);
  }
  return [...versions.values()];
}

async function mergeText(sides: Sides<Project>): Promise<{ chunks: Project['chunks']; finished: string[] }> {
  const marks = mapSides(sides, (side) => new Set(side.manifest.finished_chunks));
  const finished = new Set<string>();
  for (const id of [...marks.ours, ...marks.theirs]) {
    const mark = mapSides(marks, (side) => side.has(id) || undefined);
    if (whoChanged(mark) === 'theirs' ? mark.theirs : mark.ours) finished.add(id);
  }

  const chunks: Project['chunks'] = new Map();
  for (const path of new Set([...sides.ours.chunks.keys(), ...sides.theirs.chunks.keys()])) {
    await pace();
    const texts = mapSides(sides, (side) => side.chunks.get(path));
    // An untranslated chunk has no file, so a blank one may be what a power cut left: a person must look.
    const isWiped = texts.theirs?.trim() === '' && Boolean(texts.ours?.trim());
    const byHistory = whoChanged(texts);
    const change = byHistory === 'theirs' && isWiped ? 'both' : byHistory;
    const id = chunkId(path);
    let text = change === 'theirs' ? texts.theirs : texts.ours;
    if (change === 'ours' || change === 'theirs') {
      // "Finished" was said of one text, so it follows that text.
      if (marks[change].has(id)) finished.add(id);
      else finished.delete(id);
    } else if (change === 'both') {
      const versions = distinctVersions(texts.ours, texts.theirs);
      if (versions.length > distinctVersions(texts.ours, texts.ours).length) {
        text = withMarkers(versions);
        finished.delete(id);
      }
    }
    if (text !== undefined) chunks.set(path, text);
  }
  return { chunks, finished: [...finished] };
}

/** Where both sides changed a file, ours stays and theirs remains in the history. */
function mergeExtras(sides: Sides<Files>): Files {
  const extras: Files = new Map();
  for (const path of new Set([...sides.ours.keys(), ...sides.theirs.keys()])) {
    const files = mapSides(sides, (side) => side.get(path));
    const change = whoChanged(mapSides(files, (bytes) => bytes?.toString('latin1')));
    const kept =
      change === 'theirs' ? files.theirs : change === 'both' ? (files.ours ?? files.theirs) : files.ours;
    if (kept) extras.set(path, kept);
  }
  return extras;
}

export const sourceKey = (source: Json): string => JSON.stringify([source.language_id, source.resource_id]);

function uniteSources(ours: Json[], theirs: Json[]): Json[] {
  const known = new Set(ours.map(sourceKey));
  return [...ours, ...theirs.filter((source) => !known.has(sourceKey(source)))];
}

/** Three-way, with the chunk as the unit: two edits of one chunk are for a person to join. */
export async function mergeProjects(sides: Sides<Project>): Promise<Project> {
  const { chunks, finished } = await mergeText(sides);
  const { ours, theirs } = mapSides(sides, (side) => side.manifest);
  const manifest: Manifest = {
    ...ours,
    translators: [...new Set([...ours.translators, ...theirs.translators])],
    source_translations: uniteSources(ours.source_translations, theirs.source_translations),
    finished_chunks: finished,
  };
  return { manifest, chunks, extras: mergeExtras(mapSides(sides, (side) => side.extras)) };
}
