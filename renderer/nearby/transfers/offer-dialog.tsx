import { useState, type ReactNode } from 'react';
import type { TransferView } from '../../../shared/contract/transfers';
import { offerTitle, transferTitle } from '../../../shared/describe-transfer';
import { formatBytes, formatPercent } from '../../../shared/format';
import { t, translate } from '../../../shared/messages/translate';
import type { Selection } from '../../../shared/selection';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { FolderField } from '../../ui/folder-field';
import { Fact, Facts, Inline } from '../../ui/layout';
import { List } from '../../ui/list';
import { Notice } from '../../ui/status';
import { describeDevice, TrustBadge } from '../devices/device-labels';
import { OfferContents } from './offer-contents';
import { TransferRow } from './transfer-row';

function Question({ offer, onClose }: { offer: TransferView; onClose: () => void }): ReactNode {
  const { id, kind, project, bytes } = offer;
  const device = useQuery('peers.list').data?.find((each) => each.id === offer.deviceId);
  const [selection, setSelection] = useState<Selection>({ skip: [], keep: [] });
  const [into, setInto] = useState<string>();
  const choice = { id, ...selection, into };
  const plan = useQuery('transfers.plan', choice, { keepPrevious: true }).data;
  const answer = useAction((isYes: boolean) =>
    isYes ? call('transfers.accept', choice) : call('transfers.decline', { id }).then(onClose),
  );
  const cannotAccept = !plan || plan.missingBytes > 0 || (kind === 'files' && plan.entries === 0);
  const actions = (
    <>
      <Button onClick={() => answer.run(false)}>{t('nearby.offer.decline')}</Button>
      <Button variant="primary" disabled={cannotAccept} onClick={() => answer.run(true)}>
        {t('nearby.offer.accept')}
      </Button>
    </>
  );
  return (
    <Dialog title={translate(offerTitle(offer))} actions={actions} error={answer.error} onClose={onClose}>
      {device?.keyChanged && <Notice tone="warning">{t('sharing.keyChanged', { name: device.name })}</Notice>}
      {offer.sourceChanged && <Notice>{t('sharing.sourceChanged')}</Notice>}
      <Facts>
        <Fact label={t('nearby.offer.from')}>
          <Inline>
            <bdi>{offer.deviceName}</bdi>
            {device && <TrustBadge device={device} />}
          </Inline>
          {device && <div className="muted small">{describeDevice(device)}</div>}
        </Fact>
        {project && (
          <>
            <Fact label={t('nearby.offer.project')}>{translate(transferTitle(offer))}</Fact>
            <Fact label={t('nearby.offer.language')}>{project.language}</Fact>
            <Fact label={t('nearby.offer.progress')}>
              {project.progress === null ? t('nearby.offer.unknown') : formatPercent(project.progress)}
            </Fact>
            <Fact label={t('nearby.offer.size')}>
              {bytes === null ? t('nearby.offer.unknown') : formatBytes(bytes)}
            </Fact>
          </>
        )}
      </Facts>
      {offer.text !== null && (
        <p className="shared-text" dir="auto" tabIndex={0}>
          {offer.text}
        </p>
      )}
      {kind === 'files' && <OfferContents id={id} selection={selection} onChange={setSelection} />}
      {kind === 'files' && plan && (
        <FolderField
          label={t('nearby.offer.saveIn')}
          hint={t('nearby.offer.chosen', { files: plan.files, bytes: plan.bytes })}
          value={into ?? plan.into}
          onChange={setInto}
        />
      )}
      {plan && plan.missingBytes > 0 && (
        <Notice tone="danger">{t('sharing.noRoom', { missing: plan.missingBytes })}</Notice>
      )}
    </Dialog>
  );
}

/** Asks about an offer, and then shows what came of it. */
export function OfferDialog({ subject: id, onClose }: AlertDialogProps): ReactNode {
  const { data: offer, error } = useQuery('transfers.get', { id });
  if (offer?.state === 'waiting') return <Question key={offer.startedAt} offer={offer} onClose={onClose} />;
  if (!offer && !error) return null;
  const title = offer ? translate(offerTitle(offer)) : t('nearby.transfers.title');
  return (
    <Dialog
      title={title}
      error={error}
      actions={<Button onClick={onClose}>{t('common.done')}</Button>}
      onClose={onClose}
    >
      <List label={t('nearby.transfers.title')}>{offer && <TransferRow transfer={offer} />}</List>
    </Dialog>
  );
}
