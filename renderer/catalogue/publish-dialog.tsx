import { FileUp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { PublishSource } from '../../shared/contract/catalogue';
import { catalogueText } from '../../shared/text/catalogue';
import { commonText } from '../../shared/text/common';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { WalletGate } from '../vault/wallet-gate';
import { ConfirmPaymentDialog } from '../wallet/confirm-payment-dialog';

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
  const [draftId, setDraftId] = useState<string>();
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
  const review = useAction(async () => {
    if (isReady)
      setDraftId(
        (await call('catalogue.draftPublish', { networkId, source, name, description, tags, channel })).id,
      );
  });
  const choose = (): void =>
    attempt(pickPaths({ kind: 'file' }).then(([picked]) => picked && setPath(picked)));

  if (draftId)
    return (
      <ConfirmPaymentDialog draftId={draftId} onConfirmed={onClose} onClose={() => setDraftId(undefined)} />
    );
  if (!isUnlocked)
    return (
      <Dialog title={text.title} onClose={onClose}>
        <WalletGate />
      </Dialog>
    );
  const actions = (
    <>
      <Button onClick={onClose}>{commonText.cancel}</Button>
      <Button type="submit" variant="primary" disabled={!isReady} busy={review.busy}>
        {text.review}
      </Button>
    </>
  );
  return (
    <Dialog
      title={text.title}

      actions={actions}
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
            <div className="catalogue-pair">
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
