import { LockKeyhole } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { vaultText } from '../../shared/text/vault';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { PasswordField } from '../ui/fields';
import { EmptyState } from '../ui/status';
import './vault.css';

function useSecondsUntil(moment: number | null): number {
  const [, setTick] = useState(0);
  const seconds = moment === null ? 0 : Math.max(Math.ceil((moment - Date.now()) / 1000), 0);
  const isWaiting = seconds > 0;
  useEffect(() => {
    if (!isWaiting) return;
    const timer = setInterval(() => setTick((tick) => tick + 1), 1000);
    return () => clearInterval(timer);
  }, [isWaiting]);
  return seconds;
}

export function Unlock({ retryAt, onForgot }: { retryAt: number | null; onForgot: () => void }): ReactNode {
  const text = vaultText.locked;
  const [password, setPassword] = useState('');
  const unlock = useAction(() => call('vault.unlock', { password }));
  const wait = useSecondsUntil(retryAt);
  const canTry = password !== '' && wait === 0;

  // Not a form of its own: the gate may stand inside a dialog, whose form Enter must not submit.
  function unlockOnEnter(event: KeyboardEvent<HTMLInputElement>): void {
    if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
    event.preventDefault();
    event.currentTarget.select();
    if (canTry) unlock.run();
  }

  const form = (
    <div className="vault-unlock">
      <PasswordField
        autoFocus
        label={vaultText.password.label}
        value={password}
        error={wait === 0 ? unlock.error?.message : undefined}
        hint={wait > 0 ? text.wait(wait) : undefined}
        onChange={(typed) => {
          setPassword(typed);
          unlock.clearError();
        }}
        onKeyDown={unlockOnEnter}
      />
      <Button variant="primary" busy={unlock.busy} disabled={!canTry} onClick={() => unlock.run()}>
        {text.unlock}
      </Button>
      <Button variant="link" onClick={onForgot}>
        {text.forgot}
      </Button>
    </div>
  );
  return <EmptyState icon={LockKeyhole} title={text.title} actions={form} />;
}
