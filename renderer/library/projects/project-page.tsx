import { useState, type ReactNode } from 'react';
import type { AlertView } from '../../../shared/contract/alerts';
import type { ProjectView } from '../../../shared/contract/library';
import { isolate } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { describeOrigin, describeProgress } from './project-facts';
import { navigate, openAlert } from '../../core/navigation';
import { Button } from '../../ui/button';
import { Screen } from '../../ui/layout';
import { Notice } from '../../ui/status';
import { useConflictEdit } from '../conflicts/conflict-edits';
import { ConflictsDialog } from '../conflicts/conflicts-dialog';
import { ProjectActions } from './project-actions';
import { Reader } from './reader';
import { StampStatus } from '../stamps/stamp-status';

export function ProjectPage({ project, waiting }: { project: ProjectView; waiting?: AlertView }): ReactNode {
  const { id, name, languageName, edition, conflicts } = project;
  const edit = useConflictEdit(id);
  const [resolving, setResolving] = useState<{ startAt?: string } | undefined>(edit && {});
  const facts = [
    isolate(languageName),
    ...(edition === name ? [] : [isolate(edition)]),
    describeProgress(project),
    describeOrigin(project),
  ];
  const resolveButton = (
    <Button small onClick={() => setResolving({})}>
      {t('library.reader.resolve')}
    </Button>
  );
  return (
    <Screen
      title={name}
      description={facts.join(' · ')}
      onBack={() => navigate('library')}
      actions={<ProjectActions project={project} />}
    >
      {waiting && (
        <Notice
          tone="accent"
          actions={
            <Button small onClick={() => openAlert(waiting)}>
              {t('library.reader.compare')}
            </Button>
          }
        >
          {t('library.reader.versionWaits')}
        </Notice>
      )}
      <StampStatus subject={{ kind: 'project', id }} />
      {conflicts > 0 && (
        <Notice tone="warning" actions={resolveButton}>
          {t('library.reader.hasConflicts', { count: conflicts })}
        </Notice>
      )}
      <Reader project={project} onResolve={(startAt) => setResolving({ startAt })} />
      {resolving && <ConflictsDialog id={id} {...resolving} onClose={() => setResolving(undefined)} />}
    </Screen>
  );
}
