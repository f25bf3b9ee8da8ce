import { useEffect, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Dialog } from '../ui/dialog';
import { WalletGate } from './wallet-gate';

/** Sets up, recovers or unlocks the wallet, and closes once it is open. */
export function GateDialog({ onClose }: { onClose: () => void }): ReactNode {
  const isOpen = useQuery('vault.status').data?.state === 'unlocked';
  useEffect(() => {
    if (isOpen) onClose();
  }, [isOpen, onClose]);
  return (
    <Dialog title={t('vault.settings.gateTitle')} onClose={onClose}>
      <WalletGate />
    </Dialog>
  );
}
