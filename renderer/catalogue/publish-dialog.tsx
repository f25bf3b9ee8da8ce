import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PublishSource } from '../../shared/contract/catalogue';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { WalletGate } from '../vault/wallet-gate';
import { useReview } from '../wallet/confirm/use-review';

/** No project's id is empty. */
const A_FILE = '';

export function PublishDialog({ networkId, onClose }: { networkId: string; onClose: () => void }): ReactNode {
  const [projectId, setProjectId] = useState(A_FILE);
  const [path, setPath] = useState<string>();
  const [typedName, setName] = useState<string>();
  const [description, setDescription] = useState('');
  const [tags, setTags] = useState('');
  const [channel, setChannel] = useState('');
  const isUnlocked = useQuery('vault.status').data?.state === 'unlocked';
  const projects = useQuery('library.list').data ?? [];
  const options = projects.map(({ id, name, languageName }) => ({
    value: id,
    label: t('catalogue.publish.projectName', { name, language: languageName }),
  }));

  const source: PublishSource = projectId ? { projectId } : { path: path ?? '' };
  const measure = useQuery(
    'catalogue.measure',
    { networkId, source },
    { enabled: Boolean(projectId || path) },
  );
  const measured = measure.data;
  const fits = measured !== undefined && measured.size <= measured.maxBytes;
  const name =
    typedName ??
    options.find(({ value }) => value === projectId)?.label.slice(0, 100) ??
    measured?.name ??
    '';
  const isReady = fits && name.trim() !== '';
  const order = { networkId, source, name, description, tags, channel };
  const review = useReview({
    label: t('catalogue.publish.review'),
    draft: isReady ? () => call('catalogue.draftPublish', order) : undefined,
    onClose,
  });
  const choose = (): void =>
    attempt(pickPaths({ kind: 'file' }).then(([picked]) => picked && setPath(picked)));

  if (review.confirmation) return review.confirmation;
  if (!isUnlocked)
    return (
      <Dialog title={t('catalogue.publish.title')} onClose={onClose}>
        <WalletGate />
      </Dialog>
    );
  return (
    <Dialog
      title={t('catalogue.publish.title')}
      actions={review.actions}
      error={measure.error ?? review.error}
      onSubmit={review.run}
      onClose={onClose}
    >
      <Stack gap={3}>
        <Notice tone="warning" title={t('catalogue.publish.publicTitle')}>
          {t('catalogue.publish.publicDetail')}
        </Notice>
        {options.length > 0 && (
          <SelectField
            label={t('catalogue.publish.what')}
            hint={projectId ? t('catalogue.publish.projectHint') : undefined}
            value={projectId}
            options={[{ value: A_FILE, label: t('catalogue.publish.aFile') }, ...options]}
            onChange={setProjectId}
          />
        )}
        <Inline gap={3}>
          {!projectId && (
            <Button icon={FileUp} onClick={choose}>
              {path ? t('catalogue.publish.chooseAnother') : t('catalogue.publish.choose')}
            </Button>
          )}
          {fits && (
            <span className="muted small">
              {t('catalogue.publish.measured', {
                name: measured.name,
                size: measured.size,
                seconds: measured.keptSeconds,
              })}
            </span>
          )}
        </Inline>
        {measured && !fits && (
          <Notice tone="danger">
            {t('catalogue.publish.tooLarge', { size: measured.size, limit: measured.maxBytes })}
          </Notice>
        )}
        {fits && (
          <>
            <TextField label={t('catalogue.publish.name')} value={name} onChange={setName} maxLength={100} />
            <TextField
              label={t('catalogue.publish.description')}
              value={description}
              onChange={setDescription}
              maxLength={900}
            />
            <div className="field-pair">
              <TextField
                label={t('catalogue.publish.tags')}
                hint={t('catalogue.publish.tagsHint')}
                value={tags}
                onChange={setTags}
                maxLength={120}
              />
              <TextField
                label={t('catalogue.publish.channel')}
                hint={t('catalogue.publish.channelHint')}
                value={channel}
                onChange={setChannel}
                maxLength={100}
              />
            </div>
          </>
        )}
      </Stack>
    </Dialog>
  );
}
