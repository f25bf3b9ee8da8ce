import { useState, type ReactNode } from 'react';
import type { RequestView } from '../../../shared/contract/requests';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Notice } from '../../ui/status';
import { ConfirmPaymentDialog } from '../../wallet/confirm/confirm-payment-dialog';
import { UnlockFirst } from '../unlock-first';
import { RequestTerms } from './request-card';

function Offer({ request, onClose }: { request: RequestView; onClose: () => void }): ReactNode {
  const { id: requestId, surplus } = request;
  const [draftId, setDraftId] = useState<string>();
  const draft = useAction(async () => setDraftId((await call('requests.draftRefund', { requestId })).id));
  const keep = useAction(() => call('requests.keepSurplus', { requestId }).then(onClose));
  if (draftId)
    return (
      <ConfirmPaymentDialog draftId={draftId} onConfirmed={onClose} onClose={() => setDraftId(undefined)} />
    );

  const isOwed = surplus !== undefined && !surplus.returning;
  const actions = isOwed ? (
    <>
      <Button busy={keep.busy} onClick={keep.run}>
        {t('requests.refund.keep')}
      </Button>
      {surplus.from !== undefined && (
        <Button variant="primary" busy={draft.busy} onClick={draft.run}>
          {t('requests.refund.sendBack')}
        </Button>
      )}
    </>
  ) : (
    <Button onClick={onClose}>{t('common.close')}</Button>
  );
  return (
    <Dialog
      title={t('requests.refund.title', { name: request.linkName })}
      error={draft.error ?? keep.error}
      actions={actions}
      onClose={onClose}
    >
      <RequestTerms request={request} />
      {isOwed ? (
        <Notice tone="warning">
          {t('requests.refund.explanation')} {surplus.from === undefined && t('requests.refund.noSender')}
        </Notice>
      ) : (
        <Notice>{surplus ? t('requests.refund.returning') : t('requests.card.returned')}</Notice>
      )}
    </Dialog>
  );
}

/** Offers to send back the second payment of a request that was paid twice. */
export function PaidTwiceDialog({ subject: requestId, onClose }: AlertDialogProps): ReactNode {
  const { data: request, error } = useQuery('requests.get', { requestId });
  if (!request) return error && <Dialog title={t('requests.review.title')} error={error} onClose={onClose} />;
  return (
    <UnlockFirst onClose={onClose}>
      <Offer request={request} onClose={onClose} />
    </UnlockFirst>
  );
}
