import { Download, History, Radio, Send, Stamp, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProjectView } from '../../../shared/contract/library';
import { t, translate } from '../../../shared/messages/translate';
import { projectTitle } from '../../../shared/project-names';
import { call } from '../../core/bridge';
import { SendDialog } from '../../nearby/sending/send-dialog';
import { Button } from '../../ui/button';
import { Menu } from '../../ui/menu';
import { attempt } from '../../ui/toasts';
import { ExportDialog } from './export-dialog';
import { HistoryDialog } from './history-dialog';
import { toastWithUndo } from '../import/imports';
import { StampDialog } from '../stamps/stamp-dialog';

export function ProjectActions({ project, inRow }: { project: ProjectView; inRow?: boolean }): ReactNode {
  const { id, shared } = project;
  const title = translate(projectTitle(project));
  const [dialog, setDialog] = useState<'send' | 'stamp' | 'export' | 'history'>();
  const close = (): void => setDialog(undefined);

  async function remove(): Promise<void> {
    const { changeId } = await call('library.remove', { id });
    toastWithUndo(t('library.projects.removed', { title }), changeId);
  }

  return (
    <>
      {!inRow && (
        <Button icon={Stamp} onClick={() => setDialog('stamp')}>
          {t('stamps.stamp')}
        </Button>
      )}
      <Button
        small={inRow}
        variant={inRow ? 'secondary' : 'primary'}
        icon={Send}
        onClick={() => setDialog('send')}
      >
        {t('library.send')}
      </Button>
      <Menu
        label={t('library.actionsFor', { title })}
        items={[
          inRow && { label: t('stamps.stamp'), icon: Stamp, onSelect: () => setDialog('stamp') },
          { label: t('library.projects.export'), icon: Download, onSelect: () => setDialog('export') },
          {
            label: shared ? t('library.projects.unshare') : t('library.projects.share'),
            icon: Radio,
            onSelect: () => attempt(call('library.setShared', { id, shared: !shared })),
          },
          { label: t('library.projects.history'), icon: History, onSelect: () => setDialog('history') },
          {
            label: t('library.projects.remove'),
            icon: Trash2,
            danger: true,
            onSelect: () => attempt(remove()),
          },
        ]}
      />
      {dialog === 'send' && <SendDialog content={{ kind: 'project', projectId: id }} onClose={close} />}
      {dialog === 'stamp' && <StampDialog subject={{ kind: 'project', id }} title={title} onClose={close} />}
      {dialog === 'export' && <ExportDialog project={project} onClose={close} />}
      {dialog === 'history' && <HistoryDialog id={id} onClose={close} />}
    </>
  );
}
