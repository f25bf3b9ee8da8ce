import { filesAt } from '../git/commits';
import { decodeBundle, encodeBundle, type Objects } from '../git/objects';
import type { ProjectStore, StoredProject } from './project-store';
import { decodeText } from '../project/decode-text';
import { parseJsonObject, upgradeManifest, type Manifest } from '../project/manifest';
import { MANIFEST } from '../project/paths';
import { upgradeProject, type Project } from '../project/project';

export interface OpenProject extends StoredProject {
  project: Project;
  /** Shared with other readers: copy it before adding to it. */
  objects: Objects;
}

/** Takes projects out of their bundles. */
export interface ProjectCache {
  open(id: string): Promise<OpenProject>;
  /** Those of `objects` that the project does not have yet, for `ProjectStore.addBundle`. */
  bundleNew(id: string, objects: Objects): Promise<Buffer>;
}

const KEEP_OPEN_MS = 60_000;

/** An old commit may have no sound manifest; `standIn` then names the project. */
export async function projectAt(objects: Objects, commit: string, standIn?: Manifest): Promise<Project> {
  const files = await filesAt(objects, commit);
  const raw = parseJsonObject(decodeText(files.get(MANIFEST) ?? Buffer.alloc(0)).text);
  const project = await upgradeProject(
    files,
    raw && upgradeManifest(raw) ? raw : { ...standIn, finished_chunks: [] },
  );
  if (!project) throw new Error(`The commit ${commit} has no manifest`);
  return project;
}

export function createProjectCache(store: ProjectStore): ProjectCache {
  // Turning pages and resolving conflicts come back to one project, so the last one stays open for a while.
  let last: { bundleIds: number[]; objects: Objects; head?: string; project?: Project } | undefined;
  const forget = setTimeout(() => (last = undefined), KEEP_OPEN_MS).unref();

  async function load(id: string): Promise<NonNullable<typeof last>> {
    const bundleIds = store.bundleIds(id);
    forget.refresh();
    const kept = last?.bundleIds.every((bundleId, index) => bundleId === bundleIds[index]) ? last : undefined;
    if (kept?.bundleIds.length === bundleIds.length) return kept;
    const objects: Objects = new Map(kept?.objects);
    for (const bundleId of bundleIds.slice(kept?.bundleIds.length))
      await decodeBundle(store.bundle(bundleId), objects);
    return (last = { bundleIds, objects });
  }

  return {
    async open(id) {
      const stored = store.get(id);
      const { head } = stored.state;
      const loaded = await load(id);
      const project = (loaded.head === head && loaded.project) || (await projectAt(loaded.objects, head));
      Object.assign(loaded, { head, project });
      return { ...stored, project, objects: loaded.objects };
    },
    async bundleNew(id, objects) {
      const known = (await load(id)).objects;
      return encodeBundle([...objects].filter(([oid]) => !known.has(oid)));
    },
  };
}
