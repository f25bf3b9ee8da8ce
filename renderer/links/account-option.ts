import { requestsText } from '../../shared/text/requests';

/** An account among those that another wallet could be told to pay. */
export function accountOption(account: { id: string; label: string; watchOnly: boolean }): {
  value: string;
  label: string;
} {
  const { id, label, watchOnly } = account;
  return { value: id, label: watchOnly ? requestsText.watched.option(label) : label };
}
