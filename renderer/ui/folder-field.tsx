import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { isDesktop } from '../core/bridge';
import { pickPaths } from '../core/files';
import { Button } from './button';
import { TextField } from './fields';
import { attempt } from './toasts';

interface FolderFieldProps {
  label: string;
  hint?: string;
  value: string;
  onChange: (path: string) => void;
}

/** A folder to write to. A browser cannot pick one, so there it is typed. */
export function FolderField({ value, onChange, ...labels }: FolderFieldProps): ReactNode {
  const [typed, setTyped] = useState<string>();

  async function choose(): Promise<void> {
    const [path] = await pickPaths({ kind: 'folder' });
    if (path) onChange(path);
  }

  function finishTyping(): void {
    if (typed?.trim() && typed !== value) onChange(typed.trim());
    setTyped(undefined);
  }

  const chooser = isDesktop && (
    <Button small variant="quiet" onClick={() => attempt(choose())}>
      {t('common.chooseFolder')}
    </Button>
  );
  return (
    <TextField
      {...labels}
      value={typed ?? value}
      onChange={setTyped}
      onBlur={finishTyping}
      readOnly={isDesktop}
      end={chooser}
    />
  );
}
