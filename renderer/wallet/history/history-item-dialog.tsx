import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import type { HistoryItem } from '../../../shared/contract/wallet';
import { formatDateTime } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { ExplorerLink } from '../../ledger/explorer-link';
import { Button } from '../../ui/button';
import { Copyable } from '../../ui/copyable';
import { Dialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { Fact, Facts, Stack } from '../../ui/layout';
import { Notice } from '../../ui/status';
import { Address } from '../address';
import { Amount } from '../amount';
import { ConfirmPaymentDialog } from '../confirm/confirm-payment-dialog';
import { ContactDialog } from '../contacts/contact-dialog';
import { isPending, StateBadge, titleOf } from './history-words';

export function HistoryItemDialog({
  network,
  item,
  onClose,
}: {
  network: NetworkView;
  item: HistoryItem;
  onClose: () => void;
}): ReactNode {
  const { paymentId, counterparty, resembles } = item;
  const [label, setLabel] = useState(item.label);
  const [draftId, setDraftId] = useState<string>();
  const [naming, setNaming] = useState(false);
  const save = useAction(async () => {
    if (label !== item.label) await call('wallet.setLabel', { itemId: item.id, label });
    onClose();
  });
  const replace = useAction(async (id: string, how: 'speed-up' | 'cancel') =>
    setDraftId((await call('payments.draftReplacement', { paymentId: id, how })).id),
  );

  if (draftId)
    return (
      <ConfirmPaymentDialog draftId={draftId} onConfirmed={onClose} onClose={() => setDraftId(undefined)} />
    );
  if (naming)
    return (
      <ContactDialog
        networkId={network.id}
        contact={{ address: counterparty }}
        onClose={() => setNaming(false)}
      />
    );

  const isOpen = paymentId !== undefined && isPending(item) && !item.unclear;
  const actions = (
    <>
      {isOpen && network.capabilities.includes('replace') && (
        <>
          {!item.cancelling && (
            <Button disabled={replace.busy} onClick={() => replace.run(paymentId, 'cancel')}>
              {t('wallet.history.cancel')}
            </Button>
          )}
          <Button disabled={replace.busy} onClick={() => replace.run(paymentId, 'speed-up')}>
            {t('wallet.history.speedUp')}
          </Button>
        </>
      )}
      <Button type="submit" variant="primary" busy={save.busy}>
        {label === item.label ? t('common.done') : t('common.save')}
      </Button>
    </>
  );

  return (
    <Dialog
      title={titleOf(item)}
      description={item.summary}
      actions={actions}
      error={replace.error ?? save.error}
      onSubmit={save.run}
      onClose={onClose}
    >
      {item.amount !== '0' && (
        <div className="wallet-balance">
          <Amount units={item.amount} asset={item.asset} kind={network.kind} />
        </div>
      )}
      {resembles && (
        <Notice tone="danger">
          {t('wallet.history.lookAlikeDetail')} <Address value={resembles} />
        </Notice>
      )}
      {item.caveat && (
        <Notice tone="warning">
          {item.caveat} {isOpen && t('wallet.history.keepsTrying')}
        </Notice>
      )}
      <Facts>
        <Fact label={t('wallet.history.status')}>
          <StateBadge item={item} />
        </Fact>
        <Fact label={t('wallet.history.when')}>{formatDateTime(item.time)}</Fact>
        {item.paidBy && <Fact label={t('wallet.history.paidBy')}>{item.paidBy}</Fact>}
        {item.askedBy && <Fact label={t('wallet.history.askedBy')}>{item.askedBy}</Fact>}
        {counterparty && (
          <Fact label={item.direction === 'in' ? t('wallet.history.from') : t('wallet.history.to')}>
            <Stack gap={1}>
              {resembles ? (
                <Address value={counterparty} />
              ) : (
                <Copyable value={counterparty} label={t('common.copy.address')} />
              )}
              {!item.contact && !resembles && (
                <Button small variant="link" onClick={() => setNaming(true)}>
                  {t('wallet.history.saveContact')}
                </Button>
              )}
            </Stack>
          </Fact>
        )}
        {item.fee && (
          <Fact label={t('wallet.history.fee')}>
            <Amount units={item.fee} asset={network.coin} kind={network.kind} round="up" />
          </Fact>
        )}
        <Fact label={t('wallet.history.transaction')}>
          <Stack gap={1}>
            <Copyable value={item.transactionId} label={t('common.copy.transactionId')} />
            {network.capabilities.includes('explorer') && (
              <ExplorerLink networkId={network.id} kind="transaction" id={item.transactionId}>
                {t('wallet.history.explore')}
              </ExplorerLink>
            )}
          </Stack>
        </Fact>
      </Facts>
      <TextField label={t('wallet.history.label')} maxLength={1000} value={label} onChange={setLabel} />
    </Dialog>
  );
}
