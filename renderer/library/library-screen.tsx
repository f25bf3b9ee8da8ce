import { Import } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { navigate, useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Screen } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Tabs } from '../ui/tabs';
import { attempt } from '../ui/toasts';
import { useDrop } from '../ui/use-drop';
import { addFiles, FileList } from './file-list';
import { ImportStatus } from './import/import-status';
import { importPaths, pickAndImport } from './import/imports';
import { ProjectList } from './projects/project-list';
import { ProjectPage } from './projects/project-page';
import { RemovedList } from './projects/removed-list';
import { useWaitingVersion } from './import/use-waiting-version';

/** Opened with `project` (an id) to read one, and `from` (a sender) if it was received; or with `tab`. */
export function LibraryScreen(): ReactNode {
  const params = useParams();
  const projects = useQuery('library.list');
  const removed = useQuery('library.removed').data ?? [];
  const sections =
    removed.length > 0 ? (['projects', 'files', 'removed'] as const) : (['projects', 'files'] as const);
  const tab = sections.find((section) => section === params.tab) ?? 'projects';
  const drop = useDrop(tab === 'files' ? addFiles : importPaths);
  const open = projects.data?.find(({ id }) => id === params.project);
  const waiting = useWaitingVersion();

  const importButton = (
    <Button variant="primary" icon={Import} onClick={() => attempt(pickAndImport())}>
      {t('library.importing.button')}
    </Button>
  );
  return (
    <div className="library-drop" {...drop}>
      {open ? (
        <ProjectPage key={open.id} project={open} waiting={waiting} />
      ) : (
        <Screen
          title={t('app.screens.library')}
          description={t('library.description')}
          actions={importButton}
        >
          <ImportStatus />
          <Tabs
            label={t('library.tabs.label')}
            tabs={sections.map((value) => ({ value, label: t(`library.tabs.${value}`) }))}
            value={tab}
            onChange={(next) => navigate('library', { tab: next })}
          >
            {tab === 'projects' && (
              <Loaded query={projects}>{(list) => <ProjectList projects={list} />}</Loaded>
            )}
            {tab === 'files' && <FileList />}
            {tab === 'removed' && <RemovedList projects={removed} />}
          </Tabs>
        </Screen>
      )}
    </div>
  );
}
