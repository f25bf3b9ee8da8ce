import { useState, type ReactNode } from 'react';
import type { Subject } from '../../../shared/contract/stamps';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { navigate } from '../../core/navigation';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Notice } from '../../ui/status';
import { Choices } from '../../ui/toggles';
import { WalletGate } from '../../vault/wallet-gate';
import { ConfirmPaymentDialog } from '../../wallet/confirm/confirm-payment-dialog';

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
    hint: kind === 'main' ? undefined : t(`stamps.${kind}`),
  }));
  const openSettings = (
    <Button small onClick={() => navigate('settings')}>
      {t('stamps.openSettings')}
    </Button>
  );
  return (
    <Dialog
      title={t('stamps.dialogTitle', { title })}
      description={t('stamps.explanation')}
      error={draft.error}
      onClose={onClose}
    >
      <WalletGate>
        {networks?.length === 0 ? (
          <Notice actions={openSettings}>{t('stamps.noNetwork')}</Notice>
        ) : (
          <Choices label={t('stamps.network')} options={options} value={networkId} onChange={setChosen} />
        )}
        <div className="dialog-actions">
          <Button onClick={onClose}>{t('common.cancel')}</Button>
          <Button
            variant="primary"
            busy={draft.busy}
            disabled={!networkId}
            onClick={() => networkId && draft.run(networkId)}
          >
            {t('stamps.next')}
          </Button>
        </div>
      </WalletGate>
    </Dialog>
  );
}
