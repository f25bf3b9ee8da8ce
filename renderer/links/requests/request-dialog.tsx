import { useState, type ReactNode } from 'react';
import type { DraftView } from '../../../shared/contract/payments';
import type { RequestView } from '../../../shared/contract/requests';
import { t, translate } from '../../../shared/messages/translate';
import { requestTitle } from '../../../shared/request-messages';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { WorkStatus } from '../../library/work-status';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Loading, Notice } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { ConfirmPaymentDialog } from '../../wallet/confirm/confirm-payment-dialog';
import { UnlockFirst } from '../unlock-first';
import { useOnce } from '../use-once';
import { RequestTerms } from './request-card';

interface ReviewProps {
  request: RequestView;
  onClose: () => void;
}

export function rejectRequest({ request, onClose }: ReviewProps): void {
  attempt(call('requests.reject', { requestId: request.id }));
  onClose();
}

/** Takes the place of a request's dialog once there is nothing left to answer. */
export function UnlessOver({ request, onClose, children }: ReviewProps & { children: ReactNode }): ReactNode {
  const { state, problem, paidElsewhere } = request;
  if (
    state === 'waiting' ||
    !(paidElsewhere || ['withdrawn', 'expired', 'refused', 'failed'].includes(state))
  )
    return children;
  const actions = <Button onClick={onClose}>{t('common.close')}</Button>;
  return (
    <Dialog title={translate(requestTitle(request))} actions={actions} onClose={onClose}>
      <RequestTerms request={request} />
      <Notice tone="warning">
        {t(`requests.noLongerWaiting.${state}`)} {paidElsewhere ? t('requests.card.paidElsewhere') : problem}
      </Notice>
    </Dialog>
  );
}

function NetworkOff(props: ReviewProps & { network: NonNullable<RequestView['network']> }): ReactNode {
  const { request, network, onClose } = props;
  const turnOn = useAction(() => call('networks.turn', { networkId: network.id, on: true }));
  const actions = (
    <>
      <Button onClick={() => rejectRequest(props)}>{t('requests.review.reject')}</Button>
      <Button variant="primary" busy={turnOn.busy} onClick={turnOn.run}>
        {t('requests.review.turnOn', { network: network.name })}
      </Button>
    </>
  );
  return (
    <Dialog title={translate(requestTitle(request))} error={turnOn.error} actions={actions} onClose={onClose}>
      <RequestTerms request={request} />
      <Notice tone="warning">{t('requests.review.networkOff', { network: network.name })}</Notice>
    </Dialog>
  );
}

function Review(props: ReviewProps): ReactNode {
  const { request, onClose } = props;
  const [draft, setDraft] = useState<DraftView>();
  const preparing = useOnce(async () => setDraft(await call('requests.draft', { requestId: request.id })));

  if (draft) {
    return (
      <ConfirmPaymentDialog draftId={draft.id} onClose={onClose} onReject={() => rejectRequest(props)}>
        {request.work && <WorkStatus work={request.work} linkId={request.linkId} />}
      </ConfirmPaymentDialog>
    );
  }
  const actions = preparing.error && request.state === 'waiting' && (
    <>
      <Button onClick={() => rejectRequest(props)}>{t('requests.review.reject')}</Button>
      <Button onClick={preparing.run}>{t('common.retry')}</Button>
    </>
  );
  return (
    <Dialog
      title={translate(requestTitle(request))}
      error={preparing.error}
      actions={actions}
      onClose={onClose}
    >
      <RequestTerms request={request} />
      {!preparing.error && <Loading>{t('requests.review.preparing')}</Loading>}
    </Dialog>
  );
}

/** Leads from another wallet's request for a payment or a call to the confirmation dialog. */
export function RequestDialog({ subject: requestId, onClose }: AlertDialogProps): ReactNode {
  const { data: request, error } = useQuery('requests.get', { requestId });
  if (!request) return error && <Dialog title={t('requests.review.title')} error={error} onClose={onClose} />;
  const { network, state } = request;
  return (
    <UnlockFirst onClose={onClose}>
      <UnlessOver request={request} onClose={onClose}>
        {network && !network.on && state === 'waiting' ? (
          <NetworkOff request={request} network={network} onClose={onClose} />
        ) : (
          <Review request={request} onClose={onClose} />
        )}
      </UnlessOver>
    </UnlockFirst>
  );
}
