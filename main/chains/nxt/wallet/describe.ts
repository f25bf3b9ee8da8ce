import type { Action, NoteData } from '../../../../shared/contract/payments';
import { msg, type Text } from '../../../../shared/messages/message';
import { COIN, type Account, type Description } from '../../../ledgers/ledger';
import type { Accounts } from '../../../wallet/accounts';
import { withoutChecksum } from '../catalogue/checksum';
import type { Client } from '../client/client';
import { unlessAbsent } from '../client/verified';
import { formatAddress } from '../codec/address';
import { parseTags } from '../codec/tags';
import { plainPartOf, type TaggedData, type Transaction } from '../codec/transaction';
import { openMessage } from '../messages/open-message';
import type { NxtNetwork } from '../networks';
import { stampedHash } from '../stamps';
import { isImported, keyPairOf, sharedKeyWarnings, type PassphraseSource } from './account-keys';
import { findIncluded } from './sent-transactions';

type Explanation = Pick<Description, 'summary' | 'details' | 'notes'>;

const warning = (code: string, text: Text): NoteData => ({ code, level: 'warning', text });
const rows = (...pairs: [Text, Text | undefined][]): Description['details'] =>
  pairs.flatMap(([label, value]) => (value ? [{ label, value }] : []));

export function actionOf(transaction: Transaction): Action {
  const { kind } = transaction.body;
  if (kind === 'upload' || kind === 'extend') return 'post';
  return stampedHash(transaction) ? 'stamp' : kind;
}

function describeFile(file: TaggedData, isNew: boolean, { minLifetime }: NxtNetwork): Explanation {
  const what: [Text, Text] = [
    msg('nxt.draft.file'),
    msg('nxt.draft.fileValue', { name: file.filename || file.name, size: file.data.length }),
  ];
  if (!isNew)
    return {
      summary: msg('nxt.draft.extend', { name: file.name }),
      details: rows(what, [msg('nxt.draft.kept'), msg('nxt.draft.longerBy', { seconds: minLifetime })]),
      notes: [],
    };
  return {
    summary: msg('nxt.draft.publish', { name: file.name }),
    details: rows(
      what,
      [msg('nxt.draft.description'), withoutChecksum(file.description)],
      [msg('nxt.draft.tags'), parseTags(file.tags).join(', ')],
      [msg('nxt.draft.channel'), file.channel],
      [msg('nxt.draft.kept'), msg('nxt.draft.atLeast', { seconds: minLifetime })],
    ),
    notes: [warning('public', msg('nxt.draft.publicFile'))],
  };
}

/** The text is decrypted from the bytes to be signed, as its reader will do. */
function describeMessage(
  transaction: Transaction,
  account: Account,
  network: NxtNetwork,
  vault: PassphraseSource,
): Explanation {
  const keys = keyPairOf(account, vault);
  const { recipient, announcedKey, prunablePlain, prunableEncrypted } = transaction;
  const { text, file } = openMessage(transaction, { keys, otherKey: announcedKey });
  const isNote = recipient === 0n || recipient === keys.accountId;
  const isPublic = plainPartOf(transaction) !== undefined;
  return {
    summary: isNote
      ? msg('nxt.draft.note')
      : isPublic
        ? msg('nxt.draft.plainMessage')
        : msg('nxt.draft.encryptedMessage'),
    details: rows(
      [msg('nxt.draft.to'), isNote ? undefined : formatAddress(recipient, network)],
      [msg('nxt.draft.text'), text],
      [
        msg('nxt.draft.file'),
        file && msg('nxt.draft.fileValue', { name: file.name, size: file.bytes.length }),
      ],
      [
        msg('nxt.draft.readers'),
        isPublic ? msg('nxt.draft.anyone') : isNote ? msg('nxt.draft.onlyYou') : msg('nxt.draft.bothSides'),
      ],
      [
        msg('nxt.draft.kept'),
        (prunablePlain ?? prunableEncrypted)
          ? msg('nxt.draft.atLeast', { seconds: network.minLifetime })
          : msg('nxt.draft.forever'),
      ],
    ),
    notes: isPublic ? [warning('public', msg('nxt.draft.publicMessage'))] : [],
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
  vault: PassphraseSource,
): Explanation {
  const { body } = transaction;
  const hash = stampedHash(transaction);
  if (hash)
    return {
      summary: msg('nxt.draft.stamp'),
      details: rows([msg('nxt.draft.fingerprint'), hash]),
      notes: [{ code: 'public', level: 'info', text: msg('nxt.draft.publicStamp') }],
    };
  if ('content' in body && body.content) return describeFile(body.content, body.kind === 'upload', network);
  if (body.kind === 'message') return describeMessage(transaction, account, network, vault);
  return { details: [], notes: [] };
}

export async function describe(
  transaction: Transaction,
  account: Account,
  client: Client,
  { vault, accounts }: { vault: PassphraseSource; accounts: Pick<Accounts, 'list'> },
): Promise<Description> {
  const { network } = client;
  const { amount, fee, recipient, senderPublicKey } = transaction;
  const to = formatAddress(recipient, network);
  const explanation = explain(transaction, account, network, vault);
  const isForOther = recipient !== 0n && to !== account.address;
  const unused = isForOther && !(await isUsed(client, recipient));
  const shared = isImported(account) ? await sharedKeyWarnings(senderPublicKey, network, accounts) : [];
  return {
    ...explanation,
    action: actionOf(transaction),
    transfers: amount > 0n ? [{ to, assetId: COIN, amount }] : [],
    counterparty: amount === 0n && recipient !== 0n ? to : undefined,
    maxFee: fee,
    notes: [
      ...explanation.notes,
      ...(unused ? [warning('unused-address', msg('nxt.draft.unusedAddress'))] : []),
      ...shared.map((line) => warning('shared-passphrase', line)),
    ],
  };
}
