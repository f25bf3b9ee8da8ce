import { useEffect, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import type { AlertDialogProps } from '../core/feature';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { Dialog } from '../ui/dialog';
import { Screen } from '../ui/layout';
import { WalletGate } from '../vault/wallet-gate';

function WhenOpen({ until, children }: { until: ReactNode; children: ReactNode }): ReactNode {
  const status = useQuery('vault.status').data;
  return status && (status.state === 'unlocked' ? children : until);
}

/** For a dialog that needs the wallet open. */
export function UnlockFirst({ onClose, children }: { onClose: () => void; children: ReactNode }): ReactNode {
  const gate = (
    <Dialog title={t('linksScreen.needsWallet')} onClose={onClose}>
      <WalletGate />
    </Dialog>
  );
  return <WhenOpen until={gate}>{children}</WhenOpen>;
}

/** For a screen that needs the wallet open. Its children bring their own heading. */
export function GatedScreen({ title, children }: { title: string; children: ReactNode }): ReactNode {
  const gate = (
    <Screen title={title}>
      <WalletGate />
    </Screen>
  );
  return <WhenOpen until={gate}>{children}</WhenOpen>;
}

function GoToInbox(): ReactNode {
  useEffect(() => navigate('inbox'), []);
  return null;
}

export function LockedMailDialog({ onClose }: AlertDialogProps): ReactNode {
  return (
    <UnlockFirst onClose={onClose}>
      <GoToInbox />
    </UnlockFirst>
  );
}
