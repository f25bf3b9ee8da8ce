import { versionsOf } from './conflicts';
import { asJson, asList, isJson, parseJsonObject, upgradeManifest, type Json } from './manifest';

/** The part of a half-written JSON object up to its last whole value. */
function parseBeginning(text: string): Json | undefined {
  const closers: string[] = [];
  let whole = { end: 0, closers: '' };
  let inString = false;
  for (let at = 0; at < text.length && closers.length < 32; at++) {
    const character = text[at];
    if (inString && character === '\\') at++;
    else if (character === '"') inString = !inString;
    else if (inString) continue;
    else if (character === '{' || character === '[') closers.unshift(character === '{' ? '}' : ']');
    else if (character === ',') whole = { end: at, closers: closers.join('') };
    else if (character === '}' || character === ']') {
      closers.shift();
      whole = { end: at + 1, closers: closers.join('') };
      if (closers.length === 0) break;
    }
  }
  // A hand edit often leaves a comma before a closing bracket.
  return parseJsonObject(`${text.slice(0, whole.end)}${whole.closers}`.replace(/,(?=\s*[}\]])/g, ''));
}

/** Both sides of a conflict as one: the local one wins and the lists are united, as in the other apps. */
function parseConflicted(text: string): Json | undefined {
  const sides = versionsOf(text).map(parseJsonObject).filter(isJson);
  if (sides.length === 0) return undefined;
  const united = (key: string): unknown[] => [...new Set(sides.flatMap((side) => asList(side[key])))];
  return { ...sides[0], translators: united('translators'), finished_chunks: united('finished_chunks') };
}

/** What an id, or the name of a project's folder, says: `fa_jud_text_reg`, `fr_bible_tw`, `uw-obs-de`. */
export function manifestFromId(id: string): Json | undefined {
  const old = /^uw-([a-z0-9]+)-([a-z0-9-]+)$/i.exec(id);
  if (old) return { project: { id: old[1] }, target_language: { id: old[2] } };
  const parts = /^([a-z0-9-]+)_([a-z0-9-]+)_(?:text_([a-z0-9]+)|(t[nqwa]))(?![a-z0-9])/i.exec(id);
  if (!parts) return undefined;
  const [, language, project, resource, type = 'text'] = parts;
  return {
    target_language: { id: language },
    project: { id: project },
    type: { id: type },
    resource: { id: resource },
  };
}

/** What is left of a damaged manifest, completed from `fallback`. Nothing where the id cannot be told. */
export function rescueManifest(text: string, fallback: Json | undefined): Json | undefined {
  const conflicted = parseConflicted(text);
  if (conflicted && upgradeManifest(conflicted)) return conflicted;
  const left = parseBeginning(versionsOf(text)[0]?.replace(/^[^{]+/, '') ?? '') ?? {};
  const rescued = { ...fallback, ...left };
  for (const key of ['target_language', 'project', 'type', 'resource'])
    rescued[key] = { ...asJson(fallback?.[key]), ...asJson(left[key]) };
  // The defaults are for a manifest that leaves these out, not for one that was cut before them.
  const type = asJson(left.type).id;
  const isTold = fallback ?? asJson(left.resource).id ?? (type !== undefined && type !== 'text');
  return isTold && upgradeManifest(rescued) ? rescued : undefined;
}
