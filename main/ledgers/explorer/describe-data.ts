import type { TransactionPage } from '../../../shared/contract/explorer';
import { t } from '../../../shared/messages/translate';

/** Bytes that a transaction carries: a message if they read as text, else data in hex. */
export function describeData(data: Buffer | undefined): TransactionPage['contents'] {
  if (!data?.length) return [];
  const text = data.toString();
  return /\ufffd|[^\P{Cc}\t\r\n]/u.test(text)
    ? [{ label: t('explorer.data'), form: 'hex', content: data.toString('hex') }]
    : [{ label: t('explorer.message'), form: 'text', content: text }];
}
