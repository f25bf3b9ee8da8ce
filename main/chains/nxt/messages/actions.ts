import type { FieldData, FormValues, OutcomeData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { ActionCall, SourceInbox } from '../../../inbox/source';
import type { Ledgers } from '../../../ledgers/feature';
import type { Database } from '../../../storage/database';
import type { Accounts } from '../../../wallet/accounts';
import type { ClientOf } from '../client/client';
import { fetchGenuine } from '../client/verified';
import { formatAddress, parseId, requireAddress } from '../codec/address';
import { fromHex, toHex } from '../codec/bytes';
import { accountIdOf } from '../codec/keys';
import { encryptedPartOf, hasPrunedMessage } from '../codec/transaction';
import { nxtNetwork, nxtNetworks, toUnixMs, type NxtNetwork } from '../networks';
import { publicKeyOf } from '../wallet/account-keys';
import { rememberPublicKey } from '../wallet/public-keys';
import { ownAccount } from './compose';
import { conversationOf, disclosedOn, sidesOf } from './conversation';
import { openEncrypted } from './open-message';

const KEY = /^[0-9a-f]{64}$/i;

interface Uses {
  db: Database;
  inbox: SourceInbox;
  ledgers: Pick<Ledgers, 'isOn'>;
  accounts: Pick<Accounts, 'list'>;
  clientOf: ClientOf;
}

/** A form's field, left out where there is only one choice. */
function choice(name: string, label: Text, choices: NonNullable<FieldData['choices']>): FieldData[] {
  return choices.length > 1 ? [{ name, label, kind: 'choice', initial: choices[0]?.value, choices }] : [];
}

async function startConversation(
  network: NxtNetwork,
  values: FormValues | undefined,
  { db, inbox, accounts }: Pick<Uses, 'db' | 'inbox' | 'accounts'>,
): Promise<OutcomeData> {
  const own = (await accounts.list(network.id)).filter(({ key }) => key !== null);
  if (!values) {
    const from = choice(
      'from',
      msg('nxt.inbox.from'),
      own.map(({ address, label }) => ({ value: address, label })),
    );
    const to: FieldData = {
      name: 'address',
      label: msg('nxt.inbox.address'),
      kind: 'text',
      hint: msg('nxt.inbox.addressHint'),
    };
    return {
      kind: 'form',
      title: msg('nxt.inbox.start', { network: network.name }),
      fields: [...from, to],
      submitLabel: msg('nxt.inbox.begin'),
    };
  }
  const account = await ownAccount(network, values.from ?? own[0]?.address, accounts);
  const typed = values.address?.trim() || account.address;
  if (KEY.test(typed)) rememberPublicKey(db, fromHex(typed));
  const other = KEY.test(typed) ? accountIdOf(fromHex(typed)) : requireAddress(typed, network);
  return {
    kind: 'conversation',
    conversationId: inbox.open(conversationOf(account, formatAddress(other, network))),
  };
}

async function readDisclosed(
  values: FormValues | undefined,
  { inbox, ledgers, clientOf }: Pick<Uses, 'inbox' | 'ledgers' | 'clientOf'>,
): Promise<OutcomeData> {
  const networks = nxtNetworks.filter(({ id }) => ledgers.isOn(id));
  if (!values) {
    const fields: FieldData[] = [
      ...choice(
        'network',
        msg('nxt.inbox.network'),
        networks.map(({ id, name }) => ({ value: id, label: name })),
      ),
      { name: 'transaction', label: msg('nxt.inbox.transaction'), kind: 'text' },
      { name: 'key', label: msg('nxt.inbox.sharedKey'), kind: 'text' },
    ];
    return { kind: 'form', title: msg('nxt.inbox.readShared'), fields, submitLabel: msg('nxt.inbox.read') };
  }
  const [id, key] = [values.transaction?.trim() ?? '', values.key?.trim() ?? ''];
  if (parseId(id) === undefined) throw new AppError('bad-input', msg('nxt.error.badTransactionId'));
  if (!KEY.test(key)) throw new AppError('bad-input', msg('nxt.error.badSharedKey'));
  const client = await clientOf(values.network ?? networks[0]?.id ?? '');
  const { network } = client;
  const { transaction, reported } = await fetchGenuine(client, id);
  const parts = [encryptedPartOf(transaction), transaction.toSelf].filter((part) => part !== undefined);
  const opened = parts.map((part) => openEncrypted(part, () => fromHex(key))).find(({ problem }) => !problem);
  if (!opened && parts.length > 0) throw new AppError('decryption-failed', msg('nxt.error.wrongSharedKey'));
  if (!opened && hasPrunedMessage(transaction)) throw new AppError('pruned', msg('nxt.error.messageNotHeld'));
  if (!opened) throw new AppError('no-message', msg('nxt.error.notEncrypted'));
  const address = (account: string): string => formatAddress(BigInt(account), network);
  inbox.store(disclosedOn(network), {
    key: id,
    direction: 'in',
    at: toUnixMs(transaction.timestamp, network),
    quiet: true,
    text: opened.text,
    file: opened.file,
    notes: [
      msg('nxt.inbox.signedBy', { address: address(reported.sender) }),
      ...(reported.recipient ? [msg('nxt.inbox.sentTo', { address: address(reported.recipient) })] : []),
    ],
    transaction: { networkId: network.id, transactionId: id },
  });
  return { kind: 'conversation', conversationId: inbox.open(disclosedOn(network)) };
}

async function showOwnKey(conversationKey: string, accounts: Uses['accounts']): Promise<OutcomeData> {
  const { network, own } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, accounts);
  const facts = [
    { label: msg('nxt.inbox.myAddress'), value: account.address, copy: true },
    { label: msg('nxt.inbox.publicKey'), value: toHex(publicKeyOf(account)), copy: true },
  ];
  return {
    kind: 'show',
    title: msg('nxt.inbox.myKeyTitle'),
    description: msg('nxt.inbox.myKeyDescription'),
    facts,
  };
}

export function act(call: ActionCall, uses: Uses): OutcomeData | Promise<OutcomeData> {
  const { actionId, conversationKey = '', messageKey, data, values } = call;
  if (actionId.startsWith('start:'))
    return startConversation(nxtNetwork(actionId.slice('start:'.length)), values, uses);
  if (actionId === 'read-disclosed') return readDisclosed(values, uses);
  if (actionId === 'own-key') return showOwnKey(conversationKey, uses.accounts);
  if (actionId !== 'disclose' || !messageKey || !data)
    throw new AppError('unknown-action', msg('common.error.noSuchAction'));
  const facts = [
    { label: msg('nxt.inbox.network'), value: sidesOf(conversationKey).network.name },
    { label: msg('nxt.inbox.transaction'), value: messageKey, copy: true },
    { label: msg('nxt.inbox.sharedKey'), value: data, copy: true },
  ];
  return {
    kind: 'show',
    title: msg('nxt.inbox.discloseTitle'),
    description: msg('nxt.inbox.discloseDescription'),
    facts,
  };
}
