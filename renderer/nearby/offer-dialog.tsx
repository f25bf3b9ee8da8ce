import { useState, type ReactNode } from 'react';
import type { TransferView } from '../../shared/contract/transfers';
import { formatBytes, formatPercent } from '../../shared/format';
import type { Selection } from '../../shared/selection';
import { commonText } from '../../shared/text/common';
import { nearbyText } from '../../shared/text/nearby';
import { sharingText } from '../../shared/text/sharing';
import { call } from '../core/bridge';
import type { AlertDialogProps } from '../core/feature';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { FolderField } from '../ui/folder-field';
import { Fact, Facts, Inline } from '../ui/layout';
import { List } from '../ui/list';
import { Notice } from '../ui/status';
import { describeDevice, TrustBadge } from './device-look';
import { OfferContents } from './offer-contents';
import { TransferRow } from './transfer-row';

const text = nearbyText.offer;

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
      <Button onClick={() => answer.run(false)}>{text.decline}</Button>
      <Button variant="primary" disabled={cannotAccept} onClick={() => answer.run(true)}>
        {text.accept}
      </Button>
    </>
  );
  return (
    <Dialog
      title={sharingText.offerAlert.title(offer)}
      actions={actions}
      error={answer.error}
      onClose={onClose}
    >
      {device?.keyChanged && <Notice tone="warning">{sharingText.keyChanged(device.name)}</Notice>}
      {offer.sourceChanged && <Notice>{sharingText.sourceChanged}</Notice>}
      <Facts>
        <Fact label={text.from}>
          <Inline>
            <bdi>{offer.deviceName}</bdi>
            {device && <TrustBadge device={device} />}
          </Inline>
          {device && <div className="muted small">{describeDevice(device)}</div>}
        </Fact>
        {project && (
          <>
            <Fact label={text.project}>{offer.title}</Fact>
            <Fact label={text.language}>{project.language}</Fact>
            <Fact label={text.progress}>
              {project.progress === null ? text.unknown : formatPercent(project.progress)}
            </Fact>
            <Fact label={text.size}>{bytes === null ? text.unknown : formatBytes(bytes)}</Fact>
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
          label={text.saveIn}
          hint={text.chosen(plan.files, plan.bytes)}
          value={into ?? plan.into}
          onChange={setInto}
        />
      )}
      {plan && plan.missingBytes > 0 && (
        <Notice tone="danger">{sharingText.noRoom(plan.missingBytes)}</Notice>
      )}
    </Dialog>
  );
}

/** Asks about an offer, and then shows what came of it. */
export function OfferDialog({ subject: id, onClose }: AlertDialogProps): ReactNode {
  const { data: offer, error } = useQuery('transfers.get', { id });
  if (offer?.state === 'waiting') return <Question key={offer.startedAt} offer={offer} onClose={onClose} />;
  if (!offer && !error) return null;
  const title = offer ? sharingText.offerAlert.title(offer) : nearbyText.transfers.title;
  return (
    <Dialog
      title={title}
      error={error}
      actions={<Button onClick={onClose}>{commonText.done}</Button>}
      onClose={onClose}
    >
      <List label={nearbyText.transfers.title}>{offer && <TransferRow transfer={offer} />}</List>
    </Dialog>
  );
}
