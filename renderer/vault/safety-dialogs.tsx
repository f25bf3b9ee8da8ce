import { useState, type ReactNode } from 'react';
import { commonText } from '../../shared/text/common';
import { vaultText } from '../../shared/text/vault';
import { call } from '../core/bridge';
import { saveAs } from '../core/files';
import { Button } from '../ui/button';
import { Dialog, FormDialog } from '../ui/dialog';
import { PasswordField } from '../ui/fields';
import { toast } from '../ui/toasts';
import { StepDialog } from './step-dialog';
import { useNewPassword } from './use-new-password';
import { WordList } from './word-list';

const text = vaultText.settings;

interface Closable {
  onClose: () => void;
}

export function BackUpDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');

  async function backUp(): Promise<void> {
    await call('vault.checkPassword', { password });
    const name = text.backupFile(new Date().toISOString().slice(0, 10));
    if (await saveAs(name, (path) => call('vault.backUp', { path, password }))) onClose();
  }

  return (
    <StepDialog
      title={text.backUpTitle}
      description={text.backUpDetail}
      submitLabel={text.backUpSubmit}
      onSubmit={backUp}
      onClose={onClose}
    >
      <PasswordField label={vaultText.password.label} value={password} onChange={setPassword} />
    </StepDialog>
  );
}

export function ShowWordsDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');
  const [words, setWords] = useState<string[]>();
  if (words) {
    const done = (
      <Button variant="primary" onClick={onClose}>
        {commonText.done}
      </Button>
    );
    return (
      <Dialog title={text.showWordsTitle} actions={done} onClose={onClose}>
        <WordList words={words} />
      </Dialog>
    );
  }
  const reveal = (): Promise<void> => call('vault.revealWords', { password }).then(setWords);
  return (
    <StepDialog
      title={text.showWordsTitle}
      description={text.showWordsDetail}
      submitLabel={text.showWords}
      onSubmit={reveal}
      onClose={onClose}
    >
      <PasswordField label={vaultText.password.label} value={password} onChange={setPassword} />
    </StepDialog>
  );
}

export function ChangePasswordDialog({ onClose }: Closable): ReactNode {
  const [password, setPassword] = useState('');
  const newPassword = useNewPassword();

  async function change(): Promise<void> {
    await call('vault.changePassword', { password, newPassword: newPassword.read() });
    toast(text.passwordChanged);
  }

  return (
    <FormDialog
      title={text.changePassword}
      description={text.changePasswordDetail}
      submitLabel={text.changePassword}
      onSubmit={change}
      onClose={onClose}
    >
      <PasswordField label={vaultText.password.current} value={password} onChange={setPassword} />
      {newPassword.fields}
    </FormDialog>
  );
}
