import { Download, History, Radio, Send, Stamp, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ProjectView } from '../../shared/contract/library';
import { projectTitle } from '../../shared/text/library';
import { libraryText } from '../../shared/text/library-window';
import { stampsText } from '../../shared/text/stamps';
import { call } from '../core/bridge';
import { SendDialog } from '../nearby/send-dialog';
import { Button } from '../ui/button';
import { Menu } from '../ui/menu';
import { attempt } from '../ui/toasts';
import { ExportDialog } from './export-dialog';
import { HistoryDialog } from './history-dialog';
import { toastWithUndo } from './imports';
import { StampDialog } from './stamp-dialog';

const text = libraryText.projects;

export function ProjectActions({ project, inRow }: { project: ProjectView; inRow?: boolean }): ReactNode {
  const { id, shared } = project;
  const title = projectTitle(project);
  const [dialog, setDialog] = useState<'send' | 'stamp' | 'export' | 'history'>();
  const close = (): void => setDialog(undefined);

  async function remove(): Promise<void> {
    const { changeId } = await call('library.remove', { id });
    toastWithUndo(text.removed(title), changeId);
  }

  return (
    <>
      {!inRow && (
        <Button icon={Stamp} onClick={() => setDialog('stamp')}>
          {stampsText.stamp}
        </Button>
      )}
      <Button
        small={inRow}
        variant={inRow ? 'secondary' : 'primary'}
        icon={Send}
        onClick={() => setDialog('send')}
      >
        {libraryText.send}
      </Button>
      <Menu
        label={libraryText.actionsFor(title)}
        items={[
          inRow && { label: stampsText.stamp, icon: Stamp, onSelect: () => setDialog('stamp') },
          { label: text.export, icon: Download, onSelect: () => setDialog('export') },
          {
            label: shared ? text.unshare : text.share,
            icon: Radio,
            onSelect: () => attempt(call('library.setShared', { id, shared: !shared })),
          },
          { label: text.history, icon: History, onSelect: () => setDialog('history') },
          { label: text.remove, icon: Trash2, danger: true, onSelect: () => attempt(remove()) },
        ]}
      />
      {dialog === 'send' && <SendDialog content={{ kind: 'project', projectId: id }} onClose={close} />}
      {dialog === 'stamp' && <StampDialog subject={{ kind: 'project', id }} title={title} onClose={close} />}
      {dialog === 'export' && <ExportDialog project={project} onClose={close} />}
      {dialog === 'history' && <HistoryDialog id={id} onClose={close} />}
    </>
  );
}
