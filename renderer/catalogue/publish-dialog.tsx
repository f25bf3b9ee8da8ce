import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PublishSource } from '../../shared/contract/catalogue';
import { catalogueText } from '../../shared/text/catalogue';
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
import { useReview } from '../wallet/use-review';

const text = catalogueText.publish;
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
    label: text.projectName(name, languageName),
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
    label: text.review,
    draft: isReady ? () => call('catalogue.draftPublish', order) : undefined,
    onClose,
  });
  const choose = (): void =>
    attempt(pickPaths({ kind: 'file' }).then(([picked]) => picked && setPath(picked)));

  if (review.confirmation) return review.confirmation;
  if (!isUnlocked)
    return (
      <Dialog title={text.title} onClose={onClose}>
        <WalletGate />
      </Dialog>
    );
  return (
    <Dialog
      title={text.title}
      actions={review.actions}
      error={measure.error ?? review.error}
      onSubmit={review.run}
      onClose={onClose}
    >
      <Stack gap={3}>
        <Notice tone="warning" title={text.publicTitle}>
          {text.publicDetail}
        </Notice>
        {options.length > 0 && (
          <SelectField
            label={text.what}
            hint={projectId ? text.projectHint : undefined}
            value={projectId}
            options={[{ value: A_FILE, label: text.aFile }, ...options]}
            onChange={setProjectId}
          />
        )}
        <Inline gap={3}>
          {!projectId && (
            <Button icon={FileUp} onClick={choose}>
              {path ? text.chooseAnother : text.choose}
            </Button>
          )}
          {fits && (
            <span className="muted small">
              {text.measured(measured.name, measured.size, measured.keptSeconds)}
            </span>
          )}
        </Inline>
        {measured && !fits && (
          <Notice tone="danger">{text.tooLarge(measured.size, measured.maxBytes)}</Notice>
        )}
        {fits && (
          <>
            <TextField label={text.name} value={name} onChange={setName} maxLength={100} />
            <TextField
              label={text.description}
              value={description}
              onChange={setDescription}
              maxLength={900}
            />
            <div className="field-pair">
              <TextField
                label={text.tags}
                hint={text.tagsHint}
                value={tags}
                onChange={setTags}
                maxLength={120}
              />
              <TextField
                label={text.channel}
                hint={text.channelHint}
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
