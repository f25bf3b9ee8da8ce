import { LockKeyhole } from 'lucide-react';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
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
        label={t('vault.password.label')}
        value={password}
        error={wait === 0 ? unlock.error?.message : undefined}
        hint={wait > 0 ? t('vault.locked.wait', { seconds: wait }) : undefined}
        onChange={(typed) => {
          setPassword(typed);
          unlock.clearError();
        }}
        onKeyDown={unlockOnEnter}
      />
      <Button variant="primary" busy={unlock.busy} disabled={!canTry} onClick={() => unlock.run()}>
        {t('vault.locked.unlock')}
      </Button>
      <Button variant="link" onClick={onForgot}>
        {t('vault.locked.forgot')}
      </Button>
    </div>
  );
  return <EmptyState icon={LockKeyhole} title={t('vault.locked.title')} actions={form} />;
}
