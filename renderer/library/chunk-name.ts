import { libraryText } from '../../shared/text/library-window';

/** Open Bible Stories counts frames where a book counts verses. */
export function chunkName(projectId: string, path: string): string {
  return libraryText.chunkName(path, projectId.includes('_obs_') ? 'frame' : 'verse');
}
