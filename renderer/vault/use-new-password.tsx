import { useState, type ReactNode } from 'react';
import { AppError } from '../../shared/errors';
import { MIN_PASSWORD_LENGTH } from '../../shared/passwords';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import { PasswordField } from '../ui/fields';

interface NewPassword {
  fields: ReactNode;
  /** Throws, in words for the dialog, unless the password is long enough and was typed the same twice. */
  read(): string;
}

export function useNewPassword(label = t('vault.password.new')): NewPassword {
  const [password, setPassword] = useState('');
  const [again, setAgain] = useState('');
  return {
    fields: (
      <>
        <PasswordField
          label={label}
          hint={t('vault.password.hint', { min: MIN_PASSWORD_LENGTH })}
          value={password}
          onChange={setPassword}
        />
        <PasswordField label={t('vault.password.again')} value={again} onChange={setAgain} />
      </>
    ),
    read() {
      if ([...password].length < MIN_PASSWORD_LENGTH)
        throw new AppError(
          'weak-password',
          msg('vault.error.passwordTooShort', { min: MIN_PASSWORD_LENGTH }),
        );
      if (password !== again) throw new AppError('passwords-differ', msg('vault.password.differs'));
      return password;
    },
  };
}
