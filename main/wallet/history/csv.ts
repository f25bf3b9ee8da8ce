import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import { formatUnits } from '../../../shared/amounts';
import type { HistoryGapView } from '../../../shared/contract/wallet';
import { historyGapsText } from '../../../shared/text/history-gaps';
import { paymentsText } from '../../../shared/text/payments';
import type { Account, Network } from '../../ledgers/ledger';
import { writeFileAtomic } from '../../support/write-atomic';
import type { WalletHistory } from './history';

const PAGE = 500;

// A spreadsheet would run a label that begins with "=", and needs the mark to read the file as UTF-8.
const toCsv = (rows: (string | undefined)[][]): string =>
  stringify(rows, { escape_formulas: true, record_delimiter: 'windows', quoted_match: /[\r\n;]/ });
const BYTE_ORDER_MARK = '\ufeff';

const isoDate = (unixMs: number): string => new Date(unixMs).toISOString();

/** Returns the number of payments. Each gap follows them as a row without an amount, since the file travels alone. */
export async function exportHistory(
  history: WalletHistory,
  { network, account, gaps }: { network: Network; account: Account; gaps: HistoryGapView[] },
  path: string,
): Promise<number> {
  let csv = BYTE_ORDER_MARK + toCsv([paymentsText.csvColumns]);
  let count = 0;
  let before;
  do {
    const page = history.page(account, { before, limit: PAGE });
    csv += toCsv(
      page.items.map((item) => [
        ...[isoDate(item.time), network.id, account.address, item.direction, item.action, item.state],
        ...[formatUnits(item.amount, item.asset.decimals), item.asset.symbol],
        ...(item.fee === undefined
          ? ['', '']
          : [formatUnits(item.fee, network.coin.decimals), network.coin.symbol]),
        ...[item.counterparty, item.contact ?? item.paidBy, item.label, item.transactionId],
      ]),
    );
    count += page.items.length;
    before = page.next;
    await yieldToOthers();
  } while (before);
  csv += toCsv(
    gaps.map((gap) => [
      ...[
        gap.until === undefined ? '' : isoDate(gap.until),
        network.id,
        account.address,
        '',
        'gap',
        'unread',
      ],
      ...['', gap.symbols.join(' '), '', '', '', '', historyGapsText.gap(gap, isoDate), ''],
    ]),
  );
  await writeFileAtomic(path, csv);
  return count;
}
