import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { Button } from '../ui/button';
import { PasswordField, TextArea, TextField } from '../ui/fields';
import { attempt, toast } from '../ui/toasts';
import { StepDialog } from './step-dialog';
import { useNewPassword } from './use-new-password';

interface RestoreProps {
  onBack: () => void;
  onClose: () => void;
}

export function RestoreWordsDialog(leaving: RestoreProps): ReactNode {
  const [words, setWords] = useState('');
  const password = useNewPassword();

  async function restore(replace: boolean): Promise<void> {
    await call('vault.restoreWords', { words, password: password.read(), replace });
    toast(t('vault.restore.done'));
    leaving.onClose();
  }

  return (
    <StepDialog
      {...leaving}
      title={t('vault.restore.wordsTitle')}
      submitLabel={t('vault.restore.finish')}
      onSubmit={restore}
    >
      <TextArea
        label={t('vault.words.label')}
        hint={t('vault.restore.wordsHint')}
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
    toast(t('vault.restore.done'));
    leaving.onClose();
  }

  const chooser = (
    <Button small variant="quiet" onClick={() => attempt(choose())}>
      {t('common.chooseFolder')}
    </Button>
  );
  return (
    <StepDialog
      {...leaving}
      title={t('vault.restore.backupTitle')}
      submitLabel={t('vault.restore.finish')}
      disabled={!path}
      onSubmit={restore}
    >
      <TextField
        readOnly
        label={t('vault.restore.file')}
        placeholder={t('vault.restore.noFile')}
        value={path.replace(/^.*[\\/]/, '')}
        onChange={setPath}
        end={chooser}
      />
      <PasswordField
        label={t('vault.password.label')}
        hint={t('vault.restore.passwordHint')}
        value={password}
        onChange={setPassword}
      />
    </StepDialog>
  );
}
