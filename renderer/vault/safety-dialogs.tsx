import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { saveAs } from '../core/files';
import { Button } from '../ui/button';
import { Dialog, FormDialog } from '../ui/dialog';
import { PasswordField } from '../ui/fields';
import { toast } from '../ui/toasts';
import { StepDialog } from './step-dialog';
import { useNewPassword } from './use-new-password';
import { WordList } from './word-list';

interface Closable {
  onClose: () => void;
}

export function BackUpDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');

  async function backUp(): Promise<void> {
    await call('vault.checkPassword', { password });
    const name = t('vault.settings.backupFile', { day: new Date().toISOString().slice(0, 10) });
    if (await saveAs(name, (path) => call('vault.backUp', { path, password }))) onClose();
  }

  return (
    <StepDialog
      title={t('vault.settings.backUpTitle')}
      description={t('vault.settings.backUpDetail')}
      submitLabel={t('vault.settings.backUpSubmit')}
      onSubmit={backUp}
      onClose={onClose}
    >
      <PasswordField label={t('vault.password.label')} value={password} onChange={setPassword} />
    </StepDialog>
  );
}

export function ShowWordsDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');
  const [words, setWords] = useState<string[]>();
  if (words) {
    const done = (
      <Button variant="primary" onClick={onClose}>
        {t('common.done')}
      </Button>
    );
    return (
      <Dialog title={t('vault.settings.showWordsTitle')} actions={done} onClose={onClose}>
        <WordList words={words} />
      </Dialog>
    );
  }
  const reveal = (): Promise<void> => call('vault.revealWords', { password }).then(setWords);
  return (
    <StepDialog
      title={t('vault.settings.showWordsTitle')}
      description={t('vault.settings.showWordsDetail')}
      submitLabel={t('vault.settings.showWords')}
      onSubmit={reveal}
      onClose={onClose}
    >
      <PasswordField label={t('vault.password.label')} value={password} onChange={setPassword} />
    </StepDialog>
  );
}

export function ChangePasswordDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');
  const newPassword = useNewPassword();

  async function change(): Promise<void> {
    await call('vault.changePassword', { password, newPassword: newPassword.read() });
    toast(t('vault.settings.passwordChanged'));
  }

  return (
    <FormDialog
      title={t('vault.settings.changePassword')}
      description={t('vault.settings.changePasswordDetail')}
      submitLabel={t('vault.settings.changePassword')}
      onSubmit={change}
      onClose={onClose}
    >
      <PasswordField label={t('vault.password.current')} value={password} onChange={setPassword} />
      {newPassword.fields}
    </FormDialog>
  );
}
