import { FileKey, KeyRound, ListOrdered, LockKeyhole } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VaultStatus } from '../../shared/contract/vault';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { SelectField } from '../ui/fields';
import { Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Badge } from '../ui/status';
import { attempt } from '../ui/toasts';
import { GateDialog } from './gate-dialog';
import { BackUpDialog, ChangePasswordDialog, ShowWordsDialog } from './safety-dialogs';
import { SetupDialog } from './setup-dialog';

const AUTO_LOCK_MINUTES = [1, 5, 15, 60, 0];

function LockControls({ minutes }: { minutes: number }): ReactNode {
  const options = [...new Set([...AUTO_LOCK_MINUTES, minutes])].map((each) => ({
    value: String(each),
    label: each === 0 ? t('vault.settings.onClose') : t('vault.settings.after', { seconds: each * 60 }),
  }));
  return (
    <>
      <SelectField
        hideLabel
        label={t('vault.settings.autoLock')}
        value={String(minutes)}
        options={options}
        onChange={(chosen) => attempt(call('vault.setAutoLock', { minutes: Number(chosen) }))}
      />
      <Button onClick={() => attempt(call('vault.lock'))}>{t('vault.settings.lockNow')}</Button>
    </>
  );
}

/** Rendered only while the wallet is open, so that locking closes its dialogs and hides the recovery words. */
function OpenWallet({ autoLockMinutes, backedUpAt }: VaultStatus): ReactNode {
  const [dialog, setDialog] = useState<'backup' | 'restore' | 'words' | 'password'>();
  const onClose = (): void => setDialog(undefined);
  const opener = (which: typeof dialog, label: string): ReactNode => (
    <Button onClick={() => setDialog(which)}>{label}</Button>
  );
  return (
    <>
      <List label={t('vault.settings.title')}>
        <Row
          icon={FileKey}
          title={t('vault.settings.backup')}
          badges={backedUpAt === null && <Badge tone="warning">{t('vault.settings.neverBackedUp')}</Badge>}
          detail={
            backedUpAt === null
              ? t('vault.settings.backupDetail')
              : t('vault.settings.backedUp', { at: backedUpAt })
          }
          end={
            <>
              {opener('restore', t('vault.settings.restore'))}
              {opener('backup', t('vault.settings.backUp'))}
            </>
          }
        />
        <Row
          icon={ListOrdered}
          title={t('vault.words.label')}
          detail={t('vault.settings.wordsDetail')}
          end={opener('words', t('vault.settings.showWords'))}
        />
        <Row
          icon={KeyRound}
          title={t('vault.password.label')}
          detail={t('vault.settings.passwordDetail')}
          end={opener('password', t('vault.settings.changePassword'))}
        />
        <Row
          icon={LockKeyhole}
          title={t('vault.settings.lock')}
          detail={t('vault.settings.lockDetail')}
          end={<LockControls minutes={autoLockMinutes} />}
        />
      </List>
      {dialog === 'backup' && <BackUpDialog onClose={onClose} />}
      {dialog === 'restore' && <SetupDialog start="restore" onClose={onClose} />}
      {dialog === 'words' && <ShowWordsDialog onClose={onClose} />}
      {dialog === 'password' && <ChangePasswordDialog onClose={onClose} />}
    </>
  );
}

function ClosedWallet({ state }: { state: 'absent' | 'locked' | 'damaged' }): ReactNode {
  const [opening, setOpening] = useState(false);
  return (
    <>
      <List label={t('vault.settings.title')}>
        <Row
          icon={LockKeyhole}
          tone={state === 'damaged' ? 'danger' : 'neutral'}
          title={t(`vault.settings.closed.${state}.title`)}
          detail={t(`vault.settings.closed.${state}.detail`)}
          end={<Button onClick={() => setOpening(true)}>{t(`vault.settings.closed.${state}.open`)}</Button>}
        />
      </List>
      {opening && <GateDialog onClose={() => setOpening(false)} />}
    </>
  );
}

export function VaultSettings(): ReactNode {
  const status = useQuery('vault.status').data;
  if (!status) return null;
  return (
    <Section title={t('vault.settings.title')}>
      {status.state === 'unlocked' ? <OpenWallet {...status} /> : <ClosedWallet state={status.state} />}
    </Section>
  );
}
