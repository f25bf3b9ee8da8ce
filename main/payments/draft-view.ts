import { formatAmount, roundUnits } from '../../shared/amounts';
import type { DraftData, NoteData } from '../../shared/contract/payments';
import { msg } from '../../shared/messages/message';
import { COIN, type Account, type Description } from '../ledgers/ledger';
import type { Wallet } from '../wallet/wallet';
import type { DraftRequest } from './payments';

const REPEAT_WINDOW_MS = 60 * 60_000;
const LEVELS: NoteData['level'][] = ['blocker', 'danger', 'warning', 'good', 'info'];

interface Drafted {
  id: string;
  network: DraftData['network'];
  request: DraftRequest;
  account: Account;
  description: Description;
  balances: Map<string, bigint>;
  replaces?: DraftData['replaces'];
}

function addressNotes(
  { addressBook, accounts }: Pick<Wallet, 'addressBook' | 'accounts'>,
  { account, description }: Drafted,
): NoteData[] {
  const { action, transfers, counterparty } = description;
  const familiarity = addressBook.familiarities(account.networkId);
  const own = accounts.stored(account.networkId).filter(({ key }) => key !== null);
  const parties = new Set([...transfers.map(({ to }) => to), ...(counterparty ? [counterparty] : [])]);
  return [...parties].flatMap((address): NoteData[] => {
    const isPaid = transfers.some(({ to }) => to === address);
    const mine = own.find((other) => other.address === address);
    if (mine)
      return isPaid
        ? [{ code: 'own-account', level: 'info', text: msg('payments.ownAccount', { label: mine.label }) }]
        : [];
    const { resembles, dealtWith } = familiarity(address);
    if (resembles) {
      const details = [
        { label: msg('payments.thisAddress'), value: address },
        {
          label: resembles.name
            ? msg('payments.knownAddressNamed', { name: resembles.name })
            : msg('payments.knownAddress'),
          value: resembles.address,
        },
      ];
      return [{ code: 'look-alike', level: 'danger', text: msg('payments.lookAlike'), details }];
    }
    if (isPaid)
      return addressBook.wasPaid(account.networkId, address)
        ? []
        : [{ code: 'first-time', level: 'warning', text: msg('payments.firstTime') }];
    return !dealtWith && (action === 'approval' || action === 'call')
      ? [{ code: 'first-time', level: 'info', text: msg('payments.firstDealing') }]
      : [];
  });
}

function findRepeats({ history }: Pick<Wallet, 'history'>, { account, description }: Drafted): NoteData[] {
  return description.transfers.flatMap((transfer): NoteData[] => {
    const time = history.lastRepeat(account, transfer, Date.now() - REPEAT_WINDOW_MS);
    return time === undefined
      ? []
      : [{ code: 'repeated', level: 'warning', text: msg('payments.repeated', { time }) }];
  });
}

function subtractCosts(
  { assets }: Pick<Wallet, 'assets'>,
  { account, description, balances }: Drafted,
): Pick<DraftData, 'balancesAfter' | 'notes'> {
  const costs = new Map<string, bigint>();
  for (const { assetId, amount } of [...description.transfers, { assetId: COIN, amount: description.maxFee }])
    costs.set(assetId, (costs.get(assetId) ?? 0n) + amount);
  const balancesAfter: DraftData['balancesAfter'] = [];
  const notes: NoteData[] = [];
  for (const [assetId, cost] of costs) {
    const asset = assets.describe(account.networkId, assetId);
    const balance = balances.get(assetId) ?? 0n;
    if (balance >= cost) balancesAfter.push({ asset, amount: String(balance - cost) });
    else {
      const have = formatAmount(roundUnits(balance, asset.decimals, 'down'), asset);
      const need = formatAmount(roundUnits(cost, asset.decimals, 'up'), asset);
      notes.push({ code: 'not-enough', level: 'blocker', text: msg('payments.notEnough', { have, need }) });
    }
  }
  return { balancesAfter, notes };
}

/** A ledger passes over an asker's price that is too low, and then signs a higher one. */
function feeLevel({ request: { askedFee, speed = 'normal' }, description }: Drafted): DraftData['speed'] {
  const { maxPrice } = description;
  return maxPrice !== undefined && maxPrice <= (askedFee?.price ?? 0n) ? 'asked' : speed;
}

/** All that the dialog says about the transaction comes from `description`; the request adds only who asks and why. */
export function viewDraft(
  wallet: Pick<Wallet, 'accounts' | 'addressBook' | 'assets' | 'history'>,
  drafted: Drafted,
): DraftData {
  const { id, network, request, account, description, replaces } = drafted;
  const { networkId } = account;
  const familiarity = wallet.addressBook.familiarities(networkId);
  const { balancesAfter, notes: shortfalls } = subtractCosts(wallet, drafted);
  const notes = [
    ...shortfalls,
    ...(request.notes ?? []),
    // Lacking the money is why it would fail, and is said already.
    ...description.notes.filter(({ code }) => shortfalls.length === 0 || code !== 'would-fail'),
    ...(replaces ? [] : [...addressNotes(wallet, drafted), ...findRepeats(wallet, drafted)]),
  ];
  return {
    id,
    network,
    account: { id: account.id, label: account.label, address: account.address },
    action: replaces === 'cancel' ? 'cancel' : description.action,
    replaces,
    summary: replaces
      ? { 'speed-up': msg('payments.speedUp'), cancel: msg('payments.cancel') }[replaces]
      : description.summary,
    askedBy: request.askedBy,
    memo: request.memo,
    transfers: description.transfers.map(({ to, assetId, amount }) => ({
      to,
      contact: familiarity(to).name,
      asset: wallet.assets.describe(networkId, assetId),
      amount: String(amount),
    })),
    details: description.details,
    maxFee: String(description.maxFee),
    speed: !replaces && network.capabilities.includes('fee-choice') ? feeLevel(drafted) : undefined,
    balancesAfter,
    notes: notes.sort((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level)),
  };
}
