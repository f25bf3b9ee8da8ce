import { useState, type ReactNode } from 'react';
import { commonText } from '../../shared/text/common';
import { vaultText } from '../../shared/text/vault';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { Button } from '../ui/button';
import { PasswordField, TextArea, TextField } from '../ui/fields';
import { attempt, toast } from '../ui/toasts';
import { StepDialog } from './step-dialog';
import { useNewPassword } from './use-new-password';

const text = vaultText.restore;

interface RestoreProps {
  onBack: () => void;
  onClose: () => void;
}

export function RestoreWordsDialog(leaving: RestoreProps): ReactNode {
  const [words, setWords] = useState('');
  const password = useNewPassword();

  async function restore(replace: boolean): Promise<void> {
    await call('vault.restoreWords', { words, password: password.read(), replace });
    toast(text.done);
    leaving.onClose();
  }

  return (
    <StepDialog {...leaving} title={text.wordsTitle} submitLabel={text.finish} onSubmit={restore}>
      <TextArea
        label={vaultText.words.label}
        hint={text.wordsHint}
        autoComplete="off"
        maxLength={4096}
        value={words}
        onChange={setWords}
      />
      {password.fields}
    </StepDialog>
  );
}

export function RestoreBackupDialog(leaving: RestoreProps): ReactNode {
  const [path, setPath] = useState('');
  const [password, setPassword] = useState('');

  async function choose(): Promise<void> {
    const [chosen] = await pickPaths({ kind: 'file', extensions: ['satchel-backup'] });
    if (chosen) setPath(chosen);
  }

  async function restore(replace: boolean): Promise<void> {
    await call('vault.restoreBackup', { path, password, replace });
    toast(text.done);
    leaving.onClose();
  }

  const chooser = (
    <Button small variant="quiet" onClick={() => attempt(choose())}>
      {commonText.chooseFolder}
    </Button>
  );
  return (
    <StepDialog
      {...leaving}
      title={text.backupTitle}
      submitLabel={text.finish}
      disabled={!path}
      onSubmit={restore}
    >
      <TextField
        readOnly
        label={text.file}
        placeholder={text.noFile}
        value={path.replace(/^.*[\\/]/, '')}
        onChange={setPath}
        end={chooser}
      />
      <PasswordField
        label={vaultText.password.label}
        hint={text.passwordHint}
        value={password}
        onChange={setPassword}
      />
    </StepDialog>
  );
}
