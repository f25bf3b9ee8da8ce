import { BookOpen, LibraryBig, SearchX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProjectView } from '../../../shared/contract/library';
import { isolate } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { describeOrigin, describeProgress } from './project-facts';
import { navigate } from '../../core/navigation';
import { Button } from '../../ui/button';
import { SearchField, SelectField } from '../../ui/fields';
import { List, Row } from '../../ui/list';
import { Badge, EmptyState } from '../../ui/status';
import { ProjectActions } from './project-actions';

const PAGE = 40;
let collator: Intl.Collator | undefined;
// Made on first use: loading the locale's rules would slow the launch.
const compare = (a: string, b: string): number =>
  (collator ??= new Intl.Collator(undefined, { numeric: true })).compare(a, b);

const ORDERS = {
  recent: (a, b) => b.changedAt - a.changedAt,
  book: (a, b) => compare(a.name, b.name) || compare(a.languageName, b.languageName),
  language: (a, b) => compare(a.languageName, b.languageName) || compare(a.name, b.name),
  sender: (a, b) =>
    Number(a.sender === null) - Number(b.sender === null) || compare(a.sender ?? '', b.sender ?? ''),
} satisfies Record<string, (a: ProjectView, b: ProjectView) => number>;
type SortOrder = keyof typeof ORDERS;

/** People search without the accents that their keyboard lacks. */
const folded = (words: string): string =>
  words
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase();

function matching(projects: ProjectView[], search: string): ProjectView[] {
  const words = folded(search).split(/\s+/);
  return projects.filter(({ id, name, languageName, edition, sender }) => {
    const known = folded([id, name, languageName, edition, sender].join(' '));
    return words.every((word) => known.includes(word));
  });
}

function ProjectRow({ project }: { project: ProjectView }): ReactNode {
  const { id, name, languageName, edition, conflicts, shared } = project;
  return (
    <Row
      icon={BookOpen}
      title={name}
      onOpen={() => navigate('library', { project: id })}
      badges={
        <>
          <Badge>
            <bdi>{languageName}</bdi>
          </Badge>
          {conflicts > 0 && (
            <Badge tone="warning">{t('library.projects.conflicts', { count: conflicts })}</Badge>
          )}
          {shared && <Badge tone="accent">{t('library.projects.shared')}</Badge>}
        </>
      }
      detail={<>{[isolate(edition), describeProgress(project), describeOrigin(project)].join(' · ')}</>}
      end={<ProjectActions project={project} inRow />}
    />
  );
}

export function ProjectList({ projects }: { projects: ProjectView[] }): ReactNode {
  const [search, setSearch] = useState('');
  const [order, setOrder] = useState<SortOrder>('recent');
  const [shown, setShown] = useState(PAGE);
  if (projects.length === 0) {
    return (
      <EmptyState icon={LibraryBig} title={t('library.projects.empty')}>
        {t('library.projects.emptyHint')}
      </EmptyState>
    );
  }

  const found = matching(projects, search).sort(ORDERS[order]);
  const orders = (Object.keys(ORDERS) as SortOrder[]).map((value) => ({
    value,
    label: t(`library.projects.orders.${value}`),
  }));
  return (
    <>
      <div className="library-toolbar">
        <SearchField label={t('library.projects.search')} value={search} onChange={setSearch} />
        <SelectField
          hideLabel
          label={t('library.projects.sort')}
          options={orders}
          value={order}
          onChange={setOrder}
        />
      </div>
      {found.length === 0 && (
        <EmptyState icon={SearchX} title={t('library.nothingFound')}>
          {t('library.nothingFoundHint')}
        </EmptyState>
      )}
      <List label={t('library.tabs.projects')}>
        {found.slice(0, shown).map((project) => (
          <ProjectRow key={project.id} project={project} />
        ))}
      </List>
      {found.length > shown && <Button onClick={() => setShown(shown + PAGE)}>{t('common.showMore')}</Button>}
    </>
  );
}
