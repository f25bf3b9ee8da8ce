import { BookOpen, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Output } from '../../../shared/contract/client';
import type { ProjectView } from '../../../shared/contract/library';
import { isolate } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { projectTitle } from '../../../shared/project-names';
import { describeProgress } from './project-facts';
import { call } from '../../core/bridge';
import { Button } from '../../ui/button';
import { FormDialog } from '../../ui/dialog';
import { List, Row } from '../../ui/list';
import { Badge } from '../../ui/status';
import { attempt } from '../../ui/toasts';

export function RemovedList({ projects }: { projects: Output<'library.removed'> }): ReactNode {
  const [erasing, setErasing] = useState<ProjectView>();
  return (
    <>
      <p className="muted">{t('library.removed.hint')}</p>
      <List label={t('library.tabs.removed')}>
        {projects.map((project) => (
          <Row
            key={project.id}
            icon={BookOpen}
            tone="neutral"
            title={project.name}
            badges={
              <Badge>
                <bdi>{project.languageName}</bdi>
              </Badge>
            }
            detail={
              <>
                {[
                  isolate(project.edition),
                  describeProgress(project),
                  t('library.removed.when', { at: project.changedAt }),
                ].join(' · ')}
              </>
            }
            end={
              <>
                <Button small variant="quiet" onClick={() => setErasing(project)}>
                  {t('library.removed.erase')}
                </Button>
                <Button
                  small
                  icon={Undo2}
                  onClick={() => attempt(call('library.undo', { changeId: project.changeId }))}
                >
                  {t('library.removed.putBack')}
                </Button>
              </>
            }
          />
        ))}
      </List>
      {erasing && (
        <FormDialog
          danger
          title={t('library.removed.eraseTitle', { title: projectTitle(erasing) })}
          description={t('library.removed.eraseHint')}
          submitLabel={t('library.removed.erase')}
          onSubmit={() => call('library.erase', { id: erasing.id })}
          onClose={() => setErasing(undefined)}
        />
      )}
    </>
  );
}
