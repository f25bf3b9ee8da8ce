import { BookOpen, Files, Folder, MessageSquareText, Send } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ContentKind, DeviceView } from '../../shared/contract/peers';
import type { SendContent } from '../../shared/contract/transfers';
import { MAX_TEXT_LENGTH } from '../../shared/sharing-limits';
import { nearbyText } from '../../shared/text/nearby';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { SelectField, TextArea } from '../ui/fields';
import { Menu } from '../ui/menu';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { SendDialog } from './send-dialog';

const text = nearbyText.send;

interface ComposeProps {
  submitLabel: string;
  onContent: (content: SendContent) => Promise<unknown>;
  onClose: () => void;
}

export function sendTo(device: DeviceView, content: SendContent): Promise<unknown> {
  return call('transfers.send', { deviceIds: [device.id], content });
}

function TextDialog({ onContent, ...dialog }: ComposeProps): ReactNode {
  const [typed, setTyped] = useState('');
  const error = typed.length > MAX_TEXT_LENGTH ? text.textTooLong(MAX_TEXT_LENGTH) : undefined;
  return (
    <FormDialog
      {...dialog}
      title={text.textTitle}
      disabled={!typed.trim() || !!error}
      onSubmit={() => onContent({ kind: 'text', text: typed })}
    >
      <TextArea label={text.textLabel} rows={6} error={error} value={typed} onChange={setTyped} />
    </FormDialog>
  );
}

function ProjectDialog({ onContent, ...dialog }: ComposeProps): ReactNode {
  const projects = useQuery('library.list').data;
  const [chosen, setChosen] = useState<string>();
  const projectId = chosen ?? projects?.[0]?.id ?? '';
  const options = projects?.map(({ id, name, languageName, edition }) => ({
    value: id,
    label: text.projectOption(name, languageName, edition),
  }));
  return (
    <FormDialog
      {...dialog}
      title={text.projectTitle}
      disabled={!projectId}
      onSubmit={() => onContent({ kind: 'project', projectId })}
    >
      {options?.length === 0 ? (
        <Notice>{text.noProjects}</Notice>
      ) : (
        <SelectField
          label={text.projectLabel}
          options={options ?? []}
          value={projectId}
          onChange={setChosen}
        />
      )}
    </FormDialog>
  );
}

/** Without a device, it asks which ones once the content is chosen. */
export function SendMenu({ device }: { device?: DeviceView }): ReactNode {
  const [composing, setComposing] = useState<'text' | 'project'>();
  const [unaddressed, setUnaddressed] = useState<SendContent>();
  const takes = (kind: ContentKind): boolean => device?.takes.includes(kind) ?? true;
  const onContent = async (content: SendContent): Promise<unknown> =>
    device ? sendTo(device, content) : setUnaddressed(content);
  const compose = {
    onContent,
    submitLabel: device ? text.send : text.next,
    onClose: () => setComposing(undefined),
  };

  async function pick(kind: 'files' | 'folder'): Promise<void> {
    const paths = await pickPaths({ kind });
    if (paths.length > 0) await onContent({ kind: 'files', paths });
  }

  if (device?.takes.length === 0) return <span className="muted small">{text.takesNothing}</span>;
  const trigger = (
    <Button
      small
      icon={Send}
      variant={device ? 'primary' : 'secondary'}
      aria-label={device && text.sendTo(device.name)}
    >
      {device ? text.send : text.several}
    </Button>
  );
  const items = [
    takes('files') && { label: text.files, icon: Files, onSelect: () => attempt(pick('files')) },
    takes('files') && { label: text.folder, icon: Folder, onSelect: () => attempt(pick('folder')) },
    takes('text') && { label: text.text, icon: MessageSquareText, onSelect: () => setComposing('text') },
    takes('project') && { label: text.project, icon: BookOpen, onSelect: () => setComposing('project') },
  ];
  return (
    <>
      <Menu trigger={trigger} items={items} />
      {composing === 'text' && <TextDialog {...compose} />}
      {composing === 'project' && <ProjectDialog {...compose} />}
      {unaddressed && <SendDialog content={unaddressed} onClose={() => setUnaddressed(undefined)} />}
    </>
  );
}
