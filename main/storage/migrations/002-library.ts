export const library = `
  -- Only ever added to, which is what makes every change one that can be undone.
  CREATE TABLE library_changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    sender TEXT,
    at INTEGER NOT NULL,
    present INTEGER NOT NULL,
    state TEXT NOT NULL
  );
  CREATE INDEX library_changes_by_project ON library_changes (project_id, id);

  CREATE TABLE library_projects (
    id TEXT PRIMARY KEY,
    change_id INTEGER NOT NULL REFERENCES library_changes (id),
    shared INTEGER NOT NULL DEFAULT 0
  );

  -- The git objects that each change brought.
  CREATE TABLE library_bundles (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    project_id TEXT NOT NULL,
    bundle BLOB NOT NULL
  );
  CREATE INDEX library_bundles_by_project ON library_bundles (project_id, id);

  CREATE TABLE library_pending (
    id TEXT PRIMARY KEY,
    sender TEXT,
    incoming TEXT NOT NULL,
    bundle BLOB NOT NULL
  );

  -- The content of every project that ever came in, as it came.
  CREATE TABLE library_arrivals (
    project_id TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    sender TEXT,
    at INTEGER NOT NULL,
    PRIMARY KEY (project_id, sha256)
  );

  CREATE TABLE library_files (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    size INTEGER NOT NULL,
    sha256 TEXT NOT NULL,
    sender TEXT,
    at INTEGER NOT NULL
  )
`;
