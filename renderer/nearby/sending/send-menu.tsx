import { BookOpen, Files, Folder, MessageSquareText, Send } from 'lucide-react';
import { useContext, type ReactNode } from 'react';
import type { ContentKind, DeviceView } from '../../../shared/contract/peers';
import { t } from '../../../shared/messages/translate';
import { pickPaths } from '../../core/files';
import { Button } from '../../ui/button';
import { Menu } from '../../ui/menu';
import { attempt } from '../../ui/toasts';
import { ComposingContext } from './composer';

/** Without a device, it asks which ones once the content is chosen. */
export function SendMenu({ device }: { device?: DeviceView }): ReactNode {
  const composing = useContext(ComposingContext);
  const takes = (kind: ContentKind): boolean => device?.takes.includes(kind) ?? true;
  const compose = (kind: 'text' | 'project'): void => composing?.compose(kind, device);

  async function pick(kind: 'files' | 'folder'): Promise<void> {
    const paths = await pickPaths({ kind });
    if (paths.length > 0) await composing?.send({ kind: 'files', paths }, device);
  }

  if (device?.takes.length === 0) return <span className="muted small">{t('nearby.send.takesNothing')}</span>;
  const trigger = (
    <Button
      small
      icon={Send}
      variant={device ? 'primary' : 'secondary'}
      aria-label={device && t('nearby.send.sendTo', { name: device.name })}
    >
      {device ? t('nearby.send.send') : t('nearby.send.several')}
    </Button>
  );
  const items = [
    takes('files') && { label: t('nearby.send.files'), icon: Files, onSelect: () => attempt(pick('files')) },
    takes('files') && {
      label: t('nearby.send.folder'),
      icon: Folder,
      onSelect: () => attempt(pick('folder')),
    },
    takes('text') && {
      label: t('nearby.send.text'),
      icon: MessageSquareText,
      onSelect: () => compose('text'),
    },
    takes('project') && {
      label: t('nearby.send.project'),
      icon: BookOpen,
      onSelect: () => compose('project'),
    },
  ];
  return <Menu trigger={trigger} items={items} />;
}
