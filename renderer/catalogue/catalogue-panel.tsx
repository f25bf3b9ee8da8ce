import { FileText, Globe, ListFilter, RefreshCw, SearchX, Upload, X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { CatalogueFilter, PublishedFile } from '../../shared/contract/catalogue';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Button, IconButton } from '../ui/button';
import { SearchField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Badge, EmptyState } from '../ui/status';
import { CHECK_TONES, isGenuine } from './check-tones';
import { FileDialog } from './file-dialog';
import { FilterDialog } from './filter-dialog';
import { PublishDialog } from './publish-dialog';
import './catalogue.css';

/** Each search is a request to a node, so it waits for a pause in the typing. */
const TYPING_PAUSE_MS = 300;
const SHOWN_TAGS = 12;
const FILTERS = ['tag', 'channel', 'account'] as const;

function sizeAndLifetime({ size, keptUntil }: PublishedFile): string {
  return keptUntil > Date.now()
    ? t('catalogue.row.kept', { size, time: keptUntil })
    : t('catalogue.row.mayExpire', { size });
}

function FileRow({ file, onOpen }: { file: PublishedFile; onOpen: () => void }): ReactNode {
  return (
    <Row
      icon={FileText}
      tone={isGenuine(file) ? 'accent' : CHECK_TONES[file.check]}
      title={file.name}
      badges={file.mine && <Badge tone="accent">{t('catalogue.yours')}</Badge>}
      detail={isGenuine(file) ? sizeAndLifetime(file) : undefined}
      end={<Badge tone={CHECK_TONES[file.check]}>{t(`catalogue.checks.${file.check}.badge`)}</Badge>}
      onOpen={onOpen}
    />
  );
}

function Catalogue({ networkId }: { networkId: string }): ReactNode {
  const [typed, setTyped] = useState('');
  const [view, setView] = useState<CatalogueFilter & { page: number }>({ page: 0 });
  const [dialog, setDialog] = useState<'publish' | 'filter' | PublishedFile>();
  const found = useQuery('catalogue.browse', { networkId, ...view }, { keepPrevious: true });
  const tags = useQuery('catalogue.tags', { networkId });
  const active = FILTERS.filter((name) => view[name]);
  const close = (): void => setDialog(undefined);
  const filter = (changes: CatalogueFilter): void => setView({ ...view, ...changes, page: 0 });
  const turn = (by: number): void => setView({ ...view, page: view.page + by });

  useEffect(() => {
    const search = (): void =>
      setView((shown) => ((shown.query ?? '') === typed ? shown : { ...shown, query: typed, page: 0 }));
    const timer = setTimeout(search, TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  function showAll(): void {
    setTyped('');
    setView({ page: 0 });
  }

  const nothing =
    active.length > 0 || view.query || view.page > 0 ? (
      <EmptyState
        icon={SearchX}
        title={t('catalogue.noMatch.title')}
        actions={<Button onClick={showAll}>{t('catalogue.noMatch.clear')}</Button>}
      >
        {t('catalogue.noMatch.detail')}
      </EmptyState>
    ) : (
      <EmptyState icon={Globe} title={t('catalogue.empty.title')}>
        {t('catalogue.empty.detail')}
      </EmptyState>
    );

  return (
    <Stack>
      <div className="catalogue-toolbar">
        <SearchField label={t('catalogue.search')} value={typed} onChange={setTyped} maxLength={200} />
        <IconButton
          icon={RefreshCw}
          label={t('catalogue.refresh')}
          onClick={() => [found, tags].forEach((query) => query.refresh())}
        />
        <Button icon={ListFilter} onClick={() => setDialog('filter')}>
          {t('catalogue.filters')}
        </Button>
        <Button variant="primary" icon={Upload} onClick={() => setDialog('publish')}>
          {t('catalogue.publish.open')}
        </Button>
      </div>
      {active.length > 0 ? (
        <Inline>
          {active.map((name) => (
            <Button key={name} small icon={X} onClick={() => filter({ [name]: undefined })}>
              <span className="catalogue-filter">
                {t(`catalogue.activeFilter.${name}`, { value: view[name] ?? '' })}
              </span>
            </Button>
          ))}
        </Inline>
      ) : (
        !!tags.data?.length && (
          <Inline>
            <span className="muted small">{t('catalogue.popularTags')}</span>
            {tags.data.slice(0, SHOWN_TAGS).map(({ tag, count }) => (
              <Button key={tag} small onClick={() => filter({ tag })}>
                {t('catalogue.tag', { tag, count })}
              </Button>
            ))}
          </Inline>
        )
      )}
      <Loaded query={found}>
        {({ files, more }) =>
          files.length === 0 ? (
            nothing
          ) : (
            <>
              <List label={t('catalogue.title')}>
                {files.map((file) => (
                  <FileRow key={file.id} file={file} onOpen={() => setDialog(file)} />
                ))}
              </List>
              {(more || view.page > 0) && (
                <Inline justify="between">
                  <Button disabled={view.page === 0} onClick={() => turn(-1)}>
                    {t('catalogue.newer')}
                  </Button>
                  <Button disabled={!more} busy={found.loading} onClick={() => turn(1)}>
                    {t('catalogue.older')}
                  </Button>
                </Inline>
              )}
            </>
          )
        }
      </Loaded>
      {dialog === 'publish' && <PublishDialog networkId={networkId} onClose={close} />}
      {dialog === 'filter' && (
        <FilterDialog networkId={networkId} initial={view} onApply={filter} onClose={close} />
      )}
      {typeof dialog === 'object' && (
        <FileDialog
          networkId={networkId}
          file={found.data?.files.find(({ id }) => id === dialog.id) ?? dialog}
          onFilter={(changes) => (filter(changes), close())}
          onClose={close}
        />
      )}
    </Stack>
  );
}

/** The files that are published on one network. Filters do not carry over to another. */
export function CataloguePanel({ networkId }: { networkId: string }): ReactNode {
  return <Catalogue key={networkId} networkId={networkId} />;
}
