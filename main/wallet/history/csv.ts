import { stringify } from 'csv-stringify/sync';
import { formatUnits } from '../../../shared/amounts';
import type { HistoryGapView } from '../../../shared/contract/wallet';
import { describeGap } from '../../../shared/history-gap';
import { t } from '../../../shared/messages/translate';
import type { Account, Network } from '../../ledgers/ledger';
import { writeFileAtomic } from '../../support/write-atomic';
import { pace } from '../../support/pace';
import type { WalletHistory } from './history';

const PAGE = 500;
const COLUMNS = [
  'date',
  'network',
  'account',
  'direction',
  'kind',
  'status',
  'amount',
  'asset',
  'fee',
  'feeAsset',
  'otherParty',
  'contact',
  'label',
  'transaction',
] as const;
type Row = Partial<Record<(typeof COLUMNS)[number], string>>;

// A spreadsheet would run a label that begins with "=", and needs the mark to read the file as UTF-8.
const toCsv = (rows: Row[] | string[][]): string =>
  stringify(rows, {
    columns: [...COLUMNS],
    escape_formulas: true,
    record_delimiter: 'windows',
    quoted_match: /[\r\n;]/,
  });
const BYTE_ORDER_MARK = '\ufeff';

const isoDate = (unixMs: number): string => new Date(unixMs).toISOString();

/** Returns the number of payments. Each gap follows them as a row without an amount, since the file travels alone. */
export async function exportHistory(
  history: WalletHistory,
  { network, account, gaps }: { network: Network; account: Account; gaps: HistoryGapView[] },
  path: string,
): Promise<number> {
  let csv = BYTE_ORDER_MARK + toCsv([COLUMNS.map((column) => t(`payments.csv.${column}`))]);
  let count = 0;
  let before;
  do {
    const page = history.page(account, { before, limit: PAGE });
    csv += toCsv(
      page.items.map(({ asset, fee, ...item }) => ({
        date: isoDate(item.time),
        network: network.id,
        account: account.address,
        direction: item.direction,
        kind: item.action,
        status: item.state,
        amount: formatUnits(item.amount, asset.decimals),
        asset: asset.symbol,
        fee: fee && formatUnits(fee, network.coin.decimals),
        feeAsset: fee && network.coin.symbol,
        otherParty: item.counterparty,
        contact: item.contact ?? item.paidBy,
        label: item.label,
        transaction: item.transactionId,
      })),
    );
    count += page.items.length;
    before = page.next;
    await pace();
  } while (before);
  csv += toCsv(
    gaps.map((gap) => ({
      date: gap.until === undefined ? '' : isoDate(gap.until),
      network: network.id,
      account: account.address,
      kind: 'gap',
      status: 'unread',
      asset: gap.symbols.join(' '),
      label: describeGap(gap, isoDate),
    })),
  );
  await writeFileAtomic(path, csv);
  return count;
}
