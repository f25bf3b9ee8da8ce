import { z } from 'zod';
import { Direction } from '../../../shared/contract/library';
import { LIMITS } from '../limits';

export type Json = Record<string, unknown>;

/** A project manifest of version 7, with every field that the other apps insist on. */
export interface Manifest {
  package_version: number;
  format: string;
  generator: Json;
  target_language: { id: string; name: string; direction: Direction };
  project: { id: string; name: string };
  type: { id: string; name: string };
  resource: { id: string; name: string };
  source_translations: Json[];
  parent_draft: Json;
  translators: string[];
  finished_chunks: string[];
}

export const PROJECT_VERSION = 7;
export const GENERATOR = { name: 'satchel', build: '1' };

const DEFAULT_NAMES = new Map([
  ['text', 'Text'],
  ['tn', 'Notes'],
  ['tq', 'Questions'],
  ['tw', 'Words'],
  ['reg', 'Regular'],
  ['obs', 'Open Bible Stories'],
  ['ulb', 'Unlocked Literal Bible'],
  ['udb', 'Unlocked Dynamic Bible'],
]);

/** Fields of versions 2 to 4 whose content moves elsewhere. */
const RETIRED = /^(slug|frames|chapters|project_id|resource_id|finished_.*)$/;

const Slug = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^[a-z0-9][a-z0-9_-]{0,47}$/);

export const isJson = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
export const asJson = (value: unknown): Json => (isJson(value) ? value : {});
export const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const asStrings = (value: unknown): string[] => asList(value).filter((item) => typeof item === 'string');
const asName = (value: unknown): string =>
  typeof value === 'string'
    ? value
        .slice(0, 200)
        .replace(/\p{Cc}+/gu, ' ')
        .trim()
    : '';
const firstSlug = (...values: unknown[]): string | undefined =>
  values.map((value) => Slug.safeParse(value).data).find(Boolean);

function isShallow(value: unknown, depth = LIMITS.manifestDepth): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return depth > 0 && Object.values(value).every((inner) => isShallow(inner, depth - 1));
}

export function parseJsonObject(text: string): Json | undefined {
  try {
    const value: unknown = JSON.parse(text.trim());
    return isJson(value) && isShallow(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const withFlag = (entries: unknown, ...flags: string[]): string[] =>
  Object.entries(asJson(entries))
    .filter(([, entry]) => flags.some((flag) => asJson(entry)[flag] === true))
    .map(([key]) => key);

function finishedIds(raw: Json): string[] {
  const titles = [
    ...withFlag(raw.chapters, 'title_finished', 'finished_title'),
    ...asStrings(raw.finished_titles),
  ];
  const references = [
    ...withFlag(raw.chapters, 'reference_finished', 'finished_reference'),
    ...asStrings(raw.finished_references),
  ];
  const ids = [
    ...asStrings(raw.finished_chunks),
    ...withFlag(raw.frames, 'finished'),
    ...asStrings(raw.finished_frames),
    ...titles.map((chapter) => `${chapter}-title`),
    ...references.map((chapter) => `${chapter}-reference`),
    ...asStrings(raw.finished_project_components).map((part) => `front-${part}`),
  ];
  return [...new Set(ids.map((id) => id.replace(/^00-/, 'front-')))];
}

/** The count of finished chunks as the file has it, before old names are joined; version 2 counts its frames only. */
export function storedFinishedCount(raw: Json): number {
  if (Array.isArray(raw.finished_chunks)) return raw.finished_chunks.length;
  return isJson(raw.frames) ? withFlag(raw.frames, 'finished').length : finishedIds(raw).length;
}

function sourceTranslations(value: unknown): Json[] {
  if (!isJson(value)) return asList(value).filter(isJson);
  // Version 3 keys them `<project>-<language>-<resource>`, and a language may hold hyphens.
  return Object.entries(value).map(([key, details]) => {
    const parts = key.split('-');
    return { language_id: parts.slice(1, -1).join('-'), resource_id: parts.at(-1), ...asJson(details) };
  });
}

function named(id: string, given: unknown): { id: string; name: string } {
  return { ...asJson(given), id, name: asName(asJson(given).name) || (DEFAULT_NAMES.get(id) ?? id) };
}

/** Any version as version 7, or nothing where it names no language or no book. */
export function upgradeManifest(raw: Json, directionOfText?: Direction): Manifest | undefined {
  const { slug: languageSlug, ...language } = asJson(raw.target_language);
  const { type: projectType, ...project } = asJson(raw.project);
  const languageId = firstSlug(language.id, languageSlug, raw.target_language);
  const projectId = firstSlug(project.id, raw.project_id, raw.slug, raw.project);
  if (!languageId || !projectId) return undefined;

  const isStories = projectId === 'obs';
  const type = firstSlug(asJson(raw.type).id, raw.type, projectType) ?? 'text';
  const resource =
    firstSlug(asJson(raw.resource).id, raw.resource, raw.resource_id) ?? (isStories ? 'obs' : 'reg');
  const format = firstSlug(raw.format);
  return {
    ...Object.fromEntries(Object.entries(raw).filter(([key]) => !RETIRED.test(key))),
    package_version: PROJECT_VERSION,
    format:
      format === 'usfm' || format === 'markdown'
        ? format
        : isStories || type !== 'text'
          ? 'markdown'
          : 'usfm',
    generator: { ...GENERATOR, ...asJson(raw.generator) },
    target_language: {
      ...language,
      // The other apps look the language up by this id, capitals included.
      id: asName(language.id).toLowerCase() === languageId ? asName(language.id) : languageId,
      name: asName(language.name) || languageId,
      direction: Direction.safeParse(firstSlug(language.direction)).data ?? directionOfText ?? 'ltr',
    },
    project: { ...project, id: projectId, name: asName(project.name) },
    type: named(type, raw.type),
    resource: named(resource, raw.resource),
    source_translations: sourceTranslations(raw.source_translations),
    parent_draft: asJson(raw.parent_draft),
    translators: asList(raw.translators)
      .map((translator) => asName(isJson(translator) ? translator.name : translator))
      .filter(Boolean),
    finished_chunks: finishedIds(raw),
  };
}

export function projectIdOf({ target_language, project, type, resource }: Manifest): string {
  const parts = [target_language.id.toLowerCase(), project.id, type.id];
  return (type.id === 'text' ? [...parts, resource.id] : parts).join('_');
}
