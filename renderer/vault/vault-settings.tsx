import { FileKey, KeyRound, ListOrdered, LockKeyhole } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { VaultStatus } from '../../shared/contract/vault';
import { vaultText } from '../../shared/text/vault';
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

const text = vaultText.settings;
const AUTO_LOCK_MINUTES = [1, 5, 15, 60, 0];

function LockControls({ minutes }: { minutes: number }): ReactNode {
  const options = [...new Set([...AUTO_LOCK_MINUTES, minutes])].map((each) => ({
    value: String(each),
    label: text.after(each),
  }));
  return (
    <>
      <SelectField
        hideLabel
        label={text.autoLock}
        value={String(minutes)}
        options={options}
        onChange={(chosen) => attempt(call('vault.setAutoLock', { minutes: Number(chosen) }))}
      />
      <Button onClick={() => attempt(call('vault.lock'))}>{text.lockNow}</Button>
    </>
  );
}

/** Its dialogs go away with it when the wallet locks, and the words with them. */
function OpenWallet({ autoLockMinutes, backedUpAt }: VaultStatus): ReactNode {
  const [dialog, setDialog] = useState<'backup' | 'restore' | 'words' | 'password'>();
  const onClose = (): void => setDialog(undefined);
  const opener = (which: typeof dialog, label: string): ReactNode => (
    <Button onClick={() => setDialog(which)}>{label}</Button>
  );
  return (
    <>
      <List label={text.title}>
        <Row
          icon={FileKey}
          title={text.backup}
          badges={backedUpAt === null && <Badge tone="warning">{text.neverBackedUp}</Badge>}
          detail={backedUpAt === null ? text.backupDetail : text.backedUp(backedUpAt)}
          end={
            <>
              {opener('restore', text.restore)}
              {opener('backup', text.backUp)}
            </>
          }
        />
        <Row
          icon={ListOrdered}
          title={vaultText.words.label}
          detail={text.wordsDetail}
          end={opener('words', text.showWords)}
        />
        <Row
          icon={KeyRound}
          title={vaultText.password.label}
          detail={text.passwordDetail}
          end={opener('password', text.changePassword)}
        />
        <Row
          icon={LockKeyhole}
          title={text.lock}
          detail={text.lockDetail}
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

function ClosedWallet({ state }: { state: keyof typeof text.closed }): ReactNode {
  const [opening, setOpening] = useState(false);
  const { title, detail, open } = text.closed[state];
  return (
    <>
      <List label={text.title}>
        <Row
          icon={LockKeyhole}
          tone={state === 'damaged' ? 'danger' : 'neutral'}
          title={title}
          detail={detail}
          end={<Button onClick={() => setOpening(true)}>{open}</Button>}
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
    <Section title={text.title}>
      {status.state === 'unlocked' ? <OpenWallet {...status} /> : <ClosedWallet state={status.state} />}
    </Section>
  );
}
