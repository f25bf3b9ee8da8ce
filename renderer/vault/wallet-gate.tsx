import { FileWarning, Wallet } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VaultStatus } from '../../shared/contract/vault';
import { vaultText } from '../../shared/text/vault';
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
  const text = vaultText.welcome;
  const actions = (
    <>
      <Button variant="primary" onClick={() => onStart('create')}>
        {text.create}
      </Button>
      <Button onClick={() => onStart('restore')}>{text.restore}</Button>
    </>
  );
  return (
    <EmptyState icon={Wallet} title={text.title} actions={actions}>
      {text.detail}
    </EmptyState>
  );
}

function Damaged({ lastGoodAt, onStart }: Starter & Pick<VaultStatus, 'lastGoodAt'>): ReactNode {
  const text = vaultText.damaged;
  const hasCopy = lastGoodAt !== null;
  const actions = (
    <>
      {hasCopy && (
        <Button variant="primary" onClick={() => attempt(call('vault.useLastGoodCopy'))}>
          {text.useCopy}
        </Button>
      )}
      <Button variant={hasCopy ? 'secondary' : 'primary'} onClick={() => onStart('recover')}>
        {hasCopy ? text.restore : text.restoreOnly}
      </Button>
    </>
  );
  return (
    <EmptyState icon={FileWarning} title={text.title} actions={actions}>
      {hasCopy ? text.withCopy(lastGoodAt) : text.withoutCopy}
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

/** Its children while the wallet is open; until then, the way to create, restore or unlock it. */
export function WalletGate({ children }: { children?: ReactNode }): ReactNode {
  return (
    <Loaded query={useQuery('vault.status')}>
      {(status) => (status.state === 'unlocked' ? children : <Closed {...status} />)}
    </Loaded>
  );
}
