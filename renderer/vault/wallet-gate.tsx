import { FileWarning, Wallet } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VaultStatus } from '../../shared/contract/vault';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { EmptyState } from '../ui/status';
import { attempt } from '../ui/toasts';
import { SetupDialog, type SetupStart } from './setup-dialog';
import { Unlock } from './unlock';

interface Starter {
  onStart: (start: SetupStart) => void;
}

function Welcome({ onStart }: Starter): ReactNode {
  const actions = (
    <>
      <Button variant="primary" onClick={() => onStart('create')}>
        {t('vault.welcome.create')}
      </Button>
      <Button onClick={() => onStart('restore')}>{t('vault.welcome.restore')}</Button>
    </>
  );
  return (
    <EmptyState icon={Wallet} title={t('vault.welcome.title')} actions={actions}>
      {t('vault.welcome.detail')}
    </EmptyState>
  );
}

function Damaged({ lastGoodAt, onStart }: Starter & Pick<VaultStatus, 'lastGoodAt'>): ReactNode {
  const hasCopy = lastGoodAt !== null;
  const actions = (
    <>
      {hasCopy && (
        <Button variant="primary" onClick={() => attempt(call('vault.useLastGoodCopy'))}>
          {t('vault.damaged.useCopy')}
        </Button>
      )}
      <Button variant={hasCopy ? 'secondary' : 'primary'} onClick={() => onStart('recover')}>
        {hasCopy ? t('vault.damaged.restore') : t('vault.damaged.restoreOnly')}
      </Button>
    </>
  );
  return (
    <EmptyState icon={FileWarning} title={t('vault.damaged.title')} actions={actions}>
      {hasCopy ? t('vault.damaged.withCopy', { savedAt: lastGoodAt }) : t('vault.damaged.withoutCopy')}
    </EmptyState>
  );
}

function Closed({ state, lastGoodAt, retryAt }: VaultStatus): ReactNode {
  const [start, setStart] = useState<SetupStart>();
  return (
    <>
      {state === 'absent' && <Welcome onStart={setStart} />}
      {state === 'damaged' && <Damaged lastGoodAt={lastGoodAt} onStart={setStart} />}
      {state === 'locked' && <Unlock retryAt={retryAt} onForgot={() => setStart('forgot')} />}
      {start && <SetupDialog start={start} onClose={() => setStart(undefined)} />}
    </>
  );
}

/** Shows its children while the wallet is open; until then, the way to create, restore or unlock it. */
export function WalletGate({ children }: { children?: ReactNode }): ReactNode {
  return (
    <Loaded query={useQuery('vault.status')}>
      {(status) => (status.state === 'unlocked' ? children : <Closed {...status} />)}
    </Loaded>
  );
}
