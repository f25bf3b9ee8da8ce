import type { TransactionPageData } from '../../../shared/contract/explorer';
import { msg } from '../../../shared/messages/message';

/** Bytes that a transaction carries: a message if they read as text, else data in hex. */
export function describeData(data: Buffer | undefined): TransactionPageData['contents'] {
  if (!data?.length) return [];
  const text = data.toString();
  return /\ufffd|[^\P{Cc}\t\r\n]/u.test(text)
    ? [{ label: msg('explorer.data'), form: 'hex', content: data.toString('hex') }]
    : [{ label: msg('explorer.message'), form: 'text', content: text }];
}
