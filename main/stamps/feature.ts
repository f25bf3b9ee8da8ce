import type { Receipt } from '../../shared/contract/content';
import type { stampsCalls, StampData, Subject } from '../../shared/contract/stamps';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import type { Context, Feature } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { PaymentPath } from '../payments/payments';
import type { Library } from '../library/feature';
import { hashFile } from '../support/hash-file';
import type { Wallet } from '../wallet/wallet';
import { lookUpStamp } from './look-up';
import { createStampOrders } from './orders';
import { receiptsFor, wasStampedHere } from '../library/receipts';

export type StampsFeature = Feature<typeof stampsCalls>;

interface Uses {
  library: Pick<Library, 'describe' | 'files' | 'onceHeld'>;
  ledgers: Pick<Ledgers, 'list' | 'network' | 'isOn' | 'open'>;
  payments: Pick<PaymentPath, 'draft' | 'byKey' | 'onChange'>;
  wallet: Pick<Wallet, 'accounts'>;
}

export function createStamps(context: Context, { library, ledgers, payments, wallet }: Uses): StampsFeature {
  const orders = createStampOrders(context, payments);

  async function contentToStamp({ kind, id }: Subject): Promise<{ name: string; sha256: string }> {
    if (kind === 'file') return library.files.add(id);
    const project = library.describe(id);
    if (project.textFiles === 0) throw new AppError('nothing-to-stamp', msg('library.error.nothingToStamp'));
    return project;
  }

  async function isOwn(receipt: Receipt, address: string): Promise<boolean> {
    // A ledger may pay from a further address of the account.
    if (wasStampedHere(context.db, receipt)) return true;
    const accounts = await wallet.accounts.list(receipt.network);
    return accounts.some((account) => account.key !== null && account.address === address);
  }

  async function checkReceipt(receipt: Receipt, subject: Subject, sha256: string): Promise<StampData> {
    const network = ledgers
      .list()
      .find(({ id, capabilities }) => id === receipt.network && capabilities.includes('stamps'));
    const view = { networkId: receipt.network, network: network ?? null, transactionId: receipt.transaction };
    if (!network) return { ...view, state: 'unknown-network' };
    const fact = await lookUpStamp(context, ledgers, receipt);
    if (fact === 'not-found' && orders.isUnderWay(receipt.transaction)) return { ...view, state: 'waiting' };
    if (typeof fact === 'string') return { ...view, state: fact };
    if (fact.sha256 !== receipt.sha256) return { ...view, state: 'forged' };
    const proof = { ...fact, own: await isOwn(receipt, fact.address) };
    if (fact.sha256 === sha256) return { ...view, state: 'unchanged', proof };
    return {
      ...view,
      state: library.onceHeld(subject, fact.sha256) ? 'changed-here' : 'mismatch',
      proof,
    };
  }

  return {
    handlers: {
      'stamps.draft': async ({ subject, networkId }) => {
        const { name: networkName, capabilities } = ledgers.network(networkId);
        if (!capabilities.includes('stamps'))
          throw new AppError('no-stamps', msg('library.error.stampsNotHeld', { network: networkName }));
        const { name, sha256 } = await contentToStamp(subject);
        return payments.draft({
          networkId,
          key: orders.place(subject, sha256),
          content: { kind: 'stamp', hash: sha256 },
          // The memo becomes the payment's label, which is the user's to change.
          memo: t('stamps.memo', { title: name }),
          notes: [{ code: 'only-fingerprint', level: 'info', text: msg('stamps.onlyFingerprint') }],
        });
      },
      'stamps.check': async ({ subject, sha256: wanted }) => {
        const receipts = receiptsFor(context.db, subject).filter(
          ({ sha256 }) => sha256 === (wanted ?? sha256),
        );
        if (receipts.length === 0) return [];
        const current = subject.kind === 'file' ? hashFile : (id: string) => library.describe(id);
        const sha256 = wanted ?? (await current(subject.id)).sha256;
        return Promise.all(receipts.map((receipt) => checkReceipt(receipt, subject, sha256)));
      },
    },
  };
}
