import type { Action, Note } from '../../../../shared/contract/payments';
import { t } from '../../../../shared/messages/translate';
import { COIN, type Account, type Description } from '../../../ledgers/ledger';
import { withoutChecksum } from '../catalogue/checksum';
import type { Client } from '../client/client';
import { unlessAbsent } from '../client/verified';
import { formatAddress } from '../codec/address';
import { parseTags } from '../codec/tags';
import { plainPartOf, type TaggedData, type Transaction } from '../codec/transaction';
import { openMessage } from '../messages/open-message';
import type { NxtNetwork } from '../networks';
import type { Services } from '../services';
import { stampedHash } from '../stamps';
import { isImported, keyPairOf, sharedKeyWarnings } from './account-keys';
import { findIncluded } from './sent-transactions';

type Explanation = Pick<Description, 'summary' | 'details' | 'notes'>;

const warning = (code: string, words: string): Note => ({ code, level: 'warning', text: words });
const rows = (...pairs: [string, string | undefined][]): Description['details'] =>
  pairs.flatMap(([label, value]) => (value ? [{ label, value }] : []));

export function actionOf(transaction: Transaction): Action {
  const { kind } = transaction.body;
  if (kind === 'upload' || kind === 'extend') return 'post';
  return stampedHash(transaction) ? 'stamp' : kind;
}

function describeFile(file: TaggedData, isNew: boolean, { minLifetime }: NxtNetwork): Explanation {
  const what: [string, string] = [
    t('nxt.draft.file'),
    t('nxt.draft.fileValue', { name: file.filename || file.name, size: file.data.length }),
  ];
  if (!isNew)
    return {
      summary: t('nxt.draft.extend', { name: file.name }),
      details: rows(what, [t('nxt.draft.kept'), t('nxt.draft.longerBy', { seconds: minLifetime })]),
      notes: [],
    };
  return {
    summary: t('nxt.draft.publish', { name: file.name }),
    details: rows(
      what,
      [t('nxt.draft.description'), withoutChecksum(file.description)],
      [t('nxt.draft.tags'), parseTags(file.tags).join(', ')],
      [t('nxt.draft.channel'), file.channel],
      [t('nxt.draft.kept'), t('nxt.draft.atLeast', { seconds: minLifetime })],
    ),
    notes: [warning('public', t('nxt.draft.publicFile'))],
  };
}

/** The text is decrypted from the bytes to be signed, as its reader will do. */
function describeMessage(
  transaction: Transaction,
  account: Account,
  network: NxtNetwork,
  services: Services,
): Explanation {
  const keys = keyPairOf(account, services);
  const { recipient, announcedKey, prunablePlain, prunableEncrypted } = transaction;
  const { text: words, file } = openMessage(transaction, { keys, otherKey: announcedKey });
  const isNote = recipient === 0n || recipient === keys.accountId;
  const isPublic = plainPartOf(transaction) !== undefined;
  return {
    summary: isNote
      ? t('nxt.draft.note')
      : isPublic
        ? t('nxt.draft.plainMessage')
        : t('nxt.draft.encryptedMessage'),
    details: rows(
      [t('nxt.draft.to'), isNote ? undefined : formatAddress(recipient, network)],
      [t('nxt.draft.text'), words],
      [t('nxt.draft.file'), file && t('nxt.draft.fileValue', { name: file.name, size: file.bytes.length })],
      [
        t('nxt.draft.readers'),
        isPublic ? t('nxt.draft.anyone') : isNote ? t('nxt.draft.onlyYou') : t('nxt.draft.bothSides'),
      ],
      [
        t('nxt.draft.kept'),
        (prunablePlain ?? prunableEncrypted)
          ? t('nxt.draft.atLeast', { seconds: network.minLifetime })
          : t('nxt.draft.forever'),
      ],
    ),
    notes: isPublic ? [warning('public', t('nxt.draft.publicMessage'))] : [],
  };
}

/** A message creates its recipient's account, even for a mistyped key, so only holding or sending counts as use. */
async function isUsed(client: Client, accountId: bigint): Promise<boolean> {
  const account = String(accountId);
  const known = await unlessAbsent(client.call('getAccount', { account }));
  if (!known) return false;
  if (BigInt(known.balanceNQT) > 0n) return true;
  return (
    (await findIncluded(client, account, { timestamp: 0 }, ({ sender }) => sender === account)) !== 'none'
  );
}

function explain(
  transaction: Transaction,
  account: Account,
  network: NxtNetwork,
  services: Services,
): Explanation {
  const { body } = transaction;
  const hash = stampedHash(transaction);
  if (hash)
    return {
      summary: t('nxt.draft.stamp'),
      details: rows([t('nxt.draft.fingerprint'), hash]),
      notes: [{ code: 'public', level: 'info', text: t('nxt.draft.publicStamp') }],
    };
  if ('content' in body && body.content) return describeFile(body.content, body.kind === 'upload', network);
  if (body.kind === 'message') return describeMessage(transaction, account, network, services);
  return { details: [], notes: [] };
}

export async function describe(
  transaction: Transaction,
  account: Account,
  client: Client,
  services: Services,
): Promise<Description> {
  const { network } = client;
  const { amount, fee, recipient, senderPublicKey } = transaction;
  const to = formatAddress(recipient, network);
  const words = explain(transaction, account, network, services);
  const isForOther = recipient !== 0n && to !== account.address;
  const unused = isForOther && !(await isUsed(client, recipient));
  const shared = isImported(account) ? await sharedKeyWarnings(senderPublicKey, network, services) : [];
  return {
    ...words,
    action: actionOf(transaction),
    transfers: amount > 0n ? [{ to, assetId: COIN, amount }] : [],
    counterparty: amount === 0n && recipient !== 0n ? to : undefined,
    maxFee: fee,
    notes: [
      ...words.notes,
      ...(unused ? [warning('unused-address', t('nxt.draft.unusedAddress'))] : []),
      ...shared.map((line) => warning('shared-passphrase', line)),
    ],
  };
}
