import { ArrowLeft } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ExplorerTarget } from '../../shared/contract/explorer';
import type { NetworkView } from '../../shared/contract/networks';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate, useParams } from '../core/navigation';
import { useAction, type Action } from '../core/use-action';
import { Button } from '../ui/button';
import { SearchField } from '../ui/fields';
import { Loading } from '../ui/status';
import { AddressPage } from './address-page';
import { BlockPage } from './block-page';
import type { Browsing } from './browsing';
import { LatestBlocks } from './latest-blocks';
import { usePages } from './pager';
import { TransactionPage } from './transaction-page';
import './ledger.css';

const PAGES = { block: BlockPage, transaction: TransactionPage, address: AddressPage };
const isKind = (kind: string): kind is ExplorerTarget['kind'] => Object.hasOwn(PAGES, kind);

function Search({ search }: { search: Action<[query: string, onFound: () => void]> }): ReactNode {
  const [query, setQuery] = useState('');
  return (
    <form
      role="search"
      className="ledger-search"
      onSubmit={(event) => {
        event.preventDefault();
        if (query.trim()) search.run(query, () => setQuery(''));
      }}
    >
      <SearchField
        label={t('explorer.searchLabel')}
        maxLength={4096}
        value={query}
        error={search.error?.message}
        onChange={(typed) => {
          setQuery(typed);
          search.clearError();
        }}
      />
      <Button type="submit" busy={search.busy}>
        {t('explorer.search')}
      </Button>
    </form>
  );
}

export function ExplorerPanel({ network }: { network: NetworkView }): ReactNode {
  const { kind = '', id } = useParams();
  const target = id && isKind(kind) ? { kind, id } : undefined;
  const [trail, setTrail] = useState<ExplorerTarget[]>([]);
  // Held here, so that Back from a block returns to the same page of the list.
  const latestPages = usePages();

  const page = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // The link that was followed is gone, and the keyboard's place with it.
    if (document.activeElement === document.body) page.current?.focus({ preventScroll: true });
    page.current?.closest('main')?.scrollTo(0, 0);
  }, [kind, id]);

  function show(next: ExplorerTarget | undefined, behind: ExplorerTarget[]): void {
    search.clearError();
    setTrail(behind);
    navigate('ledger', { networkId: network.id, ...next });
  }

  function open(next: ExplorerTarget): void {
    if (next.kind !== kind || next.id !== id) show(next, target ? [...trail, target] : []);
  }

  const search = useAction(async (query: string, onFound: () => void) => {
    const found = await call('explorer.search', { networkId: network.id, query }).catch((error: unknown) => {
      // An earlier payment's "Confirmed" would read as the answer to this search.
      if (page.current) show(undefined, []);
      throw error;
    });
    // Whoever has left the explorer meanwhile is not brought back.
    if (page.current) open(found);
    onFound();
  });

  const browsing: Browsing = { network, open };
  const Page = target && PAGES[target.kind];
  return (
    <>
      <Search search={search} />
      <div ref={page} className="stack" data-gap={4} tabIndex={-1}>
        {target && Page ? (
          <>
            <Button variant="link" icon={ArrowLeft} onClick={() => show(trail.at(-1), trail.slice(0, -1))}>
              {t('common.back')}
            </Button>
            {search.busy ? <Loading /> : <Page key={target.id} id={target.id} {...browsing} />}
          </>
        ) : (
          <LatestBlocks pages={latestPages} {...browsing} />
        )}
      </div>
    </>
  );
}
