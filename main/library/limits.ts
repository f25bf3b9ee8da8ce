const MB = 1_000_000;

/** A whole Bible in one project is about 12,000 chunks and 10 MB. */
export const LIMITS = {
  archiveBytes: 128 * MB,
  unpackedBytes: 256 * MB,
  entries: 200_000,
  /** Zips around the zip that holds the project. */
  wrappers: 2,
  pathCharacters: 1024,
  pathDepth: 16,
  projectsInArchive: 200,
  projectFiles: 50_000,
  projectBytes: 64 * MB,
  chunkBytes: 1 * MB,
  manifestBytes: 2 * MB,
  manifestDepth: 16,
  historyObjects: 200_000,
  historyBytes: 256 * MB,
  looseObjectBytes: 16 * MB,
  waitingImports: 200,
};
