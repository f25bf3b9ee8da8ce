import { createHash } from 'node:crypto';
import type { ProjectSummary } from '../../../shared/contract/library';
import { englishBookName } from '../../../shared/project-names';
import { pace } from '../../support/pace';
import { hasConflict } from './conflicts';
import { directionOf } from './direction';
import { projectIdOf } from './manifest';
import { chunkId } from './paths';
import type { Project } from './project';

/** Over the chunks, sorted by the bytes of their paths: path, 0x00, the text's SHA-256 in hex, 0x0A. */
async function contentHash(chunks: Project['chunks']): Promise<string> {
  const lines: string[] = [];
  for (const [path, text] of chunks) {
    await pace();
    // One character a byte, so that sorting the strings sorts the bytes.
    lines.push(
      `${Buffer.from(path).toString('latin1')}\0${createHash('sha256').update(text).digest('hex')}\n`,
    );
  }
  return createHash('sha256').update(lines.sort().join(''), 'latin1').digest('hex');
}

export async function summarise({ manifest, chunks }: Project): Promise<ProjectSummary> {
  const { project, target_language: language, type, resource } = manifest;
  const finished = new Set(manifest.finished_chunks);
  const finishedHeld = [...chunks.keys()].filter((path) => finished.has(chunkId(path))).length;
  const sources = manifest.source_translations.map((source) => source.language_id);
  return {
    id: projectIdOf(manifest),
    name: project.name || (englishBookName(project.id) ?? project.id),
    languageId: language.id,
    languageName: language.name,
    direction: directionOf(chunks.values()) ?? language.direction,
    edition: type.id === 'text' ? resource.name : type.name,
    sourceLanguageIds: [...new Set(sources)]
      .filter((id): id is string => typeof id === 'string' && id.length <= 48)
      .slice(0, 20),
    textFiles: chunks.size,
    finished: finished.size,
    conflicts: [...chunks.values()].filter(hasConflict).length,
    progress: chunks.size === 0 ? 0 : finishedHeld / chunks.size,
    sha256: await contentHash(chunks),
  };
}
