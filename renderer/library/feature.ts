import type { WindowFeature } from '../core/feature';
import { LibraryScreen } from './library-screen';
import { MergeDialog } from './merge-dialog';
import { OfferedFilesDialog } from './offered-files-dialog';
import './library.css';

export const library: WindowFeature = {
  screen: { id: 'library', Screen: LibraryScreen },
  alertDialogs: { 'library-merge': MergeDialog, 'library-import': OfferedFilesDialog },
};
