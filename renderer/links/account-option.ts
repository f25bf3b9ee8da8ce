import { t } from '../../shared/messages/translate';

/** An account among those that another wallet could be told to pay. */
export function accountOption(account: { id: string; label: string; watchOnly: boolean }): {
  value: string;
  label: string;
} {
  const { id, label, watchOnly } = account;
  return { value: id, label: watchOnly ? t('requests.watched.option', { label }) : label };
}
