import { useState, type ReactNode } from 'react';
import type { Subject } from '../../shared/contract/stamps';
import { commonText } from '../../shared/text/common';
import { stampsText as text } from '../../shared/text/stamps';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/status';
import { Choices } from '../ui/toggles';
import { WalletGate } from '../vault/wallet-gate';
import { ConfirmPaymentDialog } from '../wallet/confirm-payment-dialog';

interface StampDialogProps {
  subject: Subject;
  title: string;
  onClose: () => void;
}

export function StampDialog({ subject, title, onClose }: StampDialogProps): ReactNode {
  const networks = useQuery('networks.list').data?.filter(
    ({ on, capabilities }) => on && capabilities.includes('stamps'),
  );
  const [chosen, setChosen] = useState<string>();
  const [draftId, setDraftId] = useState<string>();
  const networkId = chosen ?? (networks?.find(({ kind }) => kind === 'main') ?? networks?.[0])?.id;
  const draft = useAction(async (on: string) =>
    setDraftId((await call('stamps.draft', { subject, networkId: on })).id),
  );
  if (draftId) return <ConfirmPaymentDialog draftId={draftId} onClose={onClose} />;

  const options = (networks ?? []).map(({ id, name, kind }) => ({
    value: id,
    label: name,
    hint: kind === 'main' ? undefined : text[kind],
  }));
  const openSettings = (
    <Button small onClick={() => navigate('settings')}>
      {text.openSettings}
    </Button>
  );
  return (
    <Dialog
      title={text.dialogTitle(title)}
      description={text.explanation}
      error={draft.error}
      onClose={onClose}
    >
      <WalletGate>
        {networks?.length === 0 ? (
          <Notice actions={openSettings}>{text.noNetwork}</Notice>
        ) : (
          <Choices label={text.network} options={options} value={networkId} onChange={setChosen} />
        )}
        <div className="dialog-actions">
          <Button onClick={onClose}>{commonText.cancel}</Button>
          <Button
            variant="primary"
            busy={draft.busy}
            disabled={!networkId}
            onClick={() => networkId && draft.run(networkId)}
          >
            {text.next}
          </Button>
        </div>
      </WalletGate>
    </Dialog>
  );
}
