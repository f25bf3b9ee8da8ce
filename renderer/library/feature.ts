import type { WindowFeature } from '../core/feature';
import { LibraryScreen } from './library-screen';
import { MergeDialog } from './import/merge-dialog';
import { OfferedFilesDialog } from './import/offered-files-dialog';
import './library.css';

export const library: WindowFeature = {
  screen: { id: 'library', Screen: LibraryScreen },
  alertDialogs: { 'library-merge': MergeDialog, 'library-import': OfferedFilesDialog },
};
