import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import type { AlertDialogProps } from '../core/feature';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Fact, Facts } from '../ui/layout';
import { Notice } from '../ui/status';
import { WalletGate } from '../vault/wallet-gate';
import { ConfirmPaymentDialog } from '../wallet/confirm/confirm-payment-dialog';
import './posts.css';

/** Something that a ledger has to ask: whether to trust new witnesses, or to follow a link. */
export function QuestionDialog({ subject, onClose }: AlertDialogProps): ReactNode {
  const [draftId, setDraftId] = useState<string>();
  const { data: question, error } = useQuery('posts.question', { subject }, { enabled: !draftId });
  const answer = useAction(async (accept: boolean) => {
    const answered = await call('posts.answer', { subject, accept });
    if (answered.draftId) setDraftId(answered.draftId);
    else if (answered.conversationId) navigate('inbox', { conversationId: answered.conversationId });
    else onClose();
  });

  if (draftId) return <ConfirmPaymentDialog draftId={draftId} onClose={onClose} />;
  if (!question) return error && <Dialog title={t('posts.questionGone')} error={error} onClose={onClose} />;
  const { title, explanation, facts, acceptLabel, declineLabel, weighty } = question;
  const actions = (
    <>
      <Button onClick={() => answer.run(false)}>{declineLabel}</Button>
      <Button variant={weighty ? 'danger' : 'primary'} busy={answer.busy} onClick={() => answer.run(true)}>
        {acceptLabel}
      </Button>
    </>
  );
  const needsWallet = answer.error?.code === 'locked' || answer.error?.code === 'no-wallet';
  const shown = (
    <Facts>
      {facts.map(({ label, value }, position) => (
        <Fact key={position} label={label}>
          <div
            className={weighty ? 'post-value post-list mono small' : 'post-value'}
            tabIndex={weighty ? 0 : undefined}
          >
            {value}
          </div>
        </Fact>
      ))}
    </Facts>
  );
  return (
    <Dialog
      title={title}
      description={weighty ? undefined : explanation}
      actions={actions}
      error={needsWallet ? undefined : answer.error}
      onClose={onClose}
    >
      {weighty && <Notice tone="warning">{explanation}</Notice>}
      {needsWallet ? <WalletGate>{shown}</WalletGate> : shown}
    </Dialog>
  );
}
