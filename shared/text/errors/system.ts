const diskFull = { code: 'disk-full', message: 'The disk is full. Free some space and try again.' };
const notPermitted = { code: 'not-permitted', message: 'Satchel is not allowed to use that file or folder.' };

/** By the system's own code. */
export const systemErrors: Record<string, { code: string; message: string }> = {
  ENOSPC: diskFull,
  EDQUOT: diskFull,
  EACCES: notPermitted,
  EPERM: notPermitted,
  EROFS: { code: 'not-permitted', message: 'That disk is read-only.' },
  ENOENT: { code: 'not-found', message: 'That file or folder does not exist.' },
  ENOTDIR: { code: 'not-a-folder', message: 'A part of that path is a file, not a folder.' },
  ENAMETOOLONG: { code: 'path-too-long', message: 'That path is too long for this disk.' },
  EFBIG: { code: 'file-too-large', message: 'That file is too large for this disk’s format.' },
  EIO: { code: 'disk-error', message: 'The disk failed to read or write. It may have been unplugged.' },
  EISDIR: { code: 'not-a-file', message: 'That is a folder, where a file was expected.' },
};

export const unexpectedError = {
  code: 'unexpected',
  message: 'Something went wrong that Satchel did not expect. The log, under Settings, has the details.',
};
