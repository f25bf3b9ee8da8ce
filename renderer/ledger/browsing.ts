import type { BlockName, ExplorerTarget } from '../../shared/contract/explorer';
import type { NetworkView } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';

/** What each part of a page needs: whose page it is, and the way to another. */
export interface Browsing {
  network: NetworkView;
  open: (target: ExplorerTarget) => void;
}

/** Only to tell the rows of a list apart. A page shows every id and address in full. */
export function shorten(id: string): string {
  return id.length > 28 ? `${id.slice(0, 10)}…${id.slice(-8)}` : id;
}

/** A unit goes by its hash: several can share one index. */
export function blockTitle(name: BlockName, height: string | null, hash: string): string {
  return t(`explorer.title.${name}`, { id: name === 'block' && height !== null ? height : shorten(hash) });
}
