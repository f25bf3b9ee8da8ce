import { createContext, useState, type ReactNode } from 'react';
import type { DeviceView } from '../../../shared/contract/peers';
import type { SendContent } from '../../../shared/contract/transfers';
import { t } from '../../../shared/messages/translate';
import { MAX_TEXT_LENGTH } from '../../../shared/sharing-limits';
import { call } from '../../core/bridge';
import { useQuery } from '../../core/use-query';
import { FormDialog } from '../../ui/dialog';
import { SelectField, TextArea } from '../../ui/fields';
import { Notice } from '../../ui/status';
import { SendDialog } from './send-dialog';

/** Without a device, each asks which ones once the content is chosen. */
interface Composing {
  compose: (kind: 'text' | 'project', device?: DeviceView) => void;
  send: (content: SendContent, device?: DeviceView) => Promise<unknown>;
}

export const ComposingContext = createContext<Composing | undefined>(undefined);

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
  const error =
    typed.length > MAX_TEXT_LENGTH ? t('nearby.send.textTooLong', { limit: MAX_TEXT_LENGTH }) : undefined;
  return (
    <FormDialog
      {...dialog}
      title={t('nearby.send.textTitle')}
      disabled={!typed.trim() || !!error}
      onSubmit={() => onContent({ kind: 'text', text: typed })}
    >
      <TextArea label={t('nearby.send.textLabel')} rows={6} error={error} value={typed} onChange={setTyped} />
    </FormDialog>
  );
}

function ProjectDialog({ onContent, ...dialog }: ComposeProps): ReactNode {
  const projects = useQuery('library.list').data;
  const [chosen, setChosen] = useState<string>();
  const projectId = chosen ?? projects?.[0]?.id ?? '';
  const options = projects?.map(({ id, name, languageName, edition }) => ({
    value: id,
    label: t('nearby.send.projectOption', { name, language: languageName, edition }),
  }));
  return (
    <FormDialog
      {...dialog}
      title={t('nearby.send.projectTitle')}
      disabled={!projectId}
      onSubmit={() => onContent({ kind: 'project', projectId })}
    >
      {options?.length === 0 ? (
        <Notice>{t('nearby.send.noProjects')}</Notice>
      ) : (
        <SelectField
          label={t('nearby.send.projectLabel')}
          options={options ?? []}
          value={projectId}
          onChange={setChosen}
        />
      )}
    </FormDialog>
  );
}

/** Holds the dialogs above the devices, so that what was typed stays when a device drops out of the list. */
export function Composer({ children }: { children: ReactNode }): ReactNode {
  const [open, setOpen] = useState<{ kind: 'text' | 'project'; device?: DeviceView }>();
  const [unaddressed, setUnaddressed] = useState<SendContent>();
  const send: Composing['send'] = async (content, device) =>
    device ? sendTo(device, content) : setUnaddressed(content);
  const dialog: ComposeProps = {
    onContent: (content) => send(content, open?.device),
    submitLabel: open?.device ? t('nearby.send.send') : t('nearby.send.next'),
    onClose: () => setOpen(undefined),
  };
  return (
    <ComposingContext value={{ send, compose: (kind, device) => setOpen({ kind, device }) }}>
      {children}
      {open?.kind === 'text' && <TextDialog {...dialog} />}
      {open?.kind === 'project' && <ProjectDialog {...dialog} />}
      {unaddressed && <SendDialog content={unaddressed} onClose={() => setUnaddressed(undefined)} />}
    </ComposingContext>
  );
}
