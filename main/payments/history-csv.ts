import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import writeFileAtomic from 'write-file-atomic';
import { formatUnits } from '../../shared/amounts';
import { paymentsText } from '../../shared/text/payments';
import type { Account, Network } from '../ledgers/ledger';
import type { History } from './history';

const PAGE = 500;

// A spreadsheet would run a label that begins with "=", and needs the mark to read the file as UTF-8.
const toCsv = (rows: (string | undefined)[][]): string =>
  stringify(rows, { escape_formulas: true, record_delimiter: 'windows', quoted_match: /[\r\n;]/ });
const BYTE_ORDER_MARK = '\ufeff';

/** Returns the number of rows. */
export async function exportHistory(
  history: History,
  network: Network,
  account: Account,
  path: string,
): Promise<number> {
  let csv = BYTE_ORDER_MARK + toCsv([paymentsText.csvColumns]);
  let count = 0;
  let before;
  do {
    const page = history.page(account, { before, limit: PAGE });
    csv += toCsv(
      page.items.map((item) => [
        ...[
          new Date(item.time).toISOString(),
          network.id,
          account.address,
          item.direction,
          item.action,
          item.state,
        ],
        ...[formatUnits(item.amount, item.asset.decimals), item.asset.symbol],
        ...(item.fee === undefined
          ? ['', '']
          : [formatUnits(item.fee, network.coin.decimals), network.coin.symbol]),
        ...[item.counterparty, item.contact, item.label, item.transactionId],
      ]),
    );
    count += page.items.length;
    before = page.next;
    await yieldToOthers();
  } while (before);
  await writeFileAtomic(path, csv);
  return count;
}
