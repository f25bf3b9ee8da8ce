import type { FieldView, FormValues, Outcome } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import type { ActionCall, SourceInbox } from '../../../inbox/source';
import { fetchGenuine } from '../client/verified';
import { formatAddress, parseId, requireAddress } from '../codec/address';
import { fromHex, toHex } from '../codec/bytes';
import { accountIdOf } from '../codec/keys';
import { encryptedPartOf, hasPrunedMessage } from '../codec/transaction';
import { nxtNetwork, nxtNetworks, toUnixMs, type NxtNetwork } from '../networks';
import type { Services } from '../services';
import { publicKeyOf } from '../wallet/account-keys';
import { rememberPublicKey } from '../wallet/public-keys';
import { ownAccount } from './compose';
import { conversationOf, disclosedOn, sidesOf } from './conversation';
import { openEncrypted } from './open-message';

const KEY = /^[0-9a-f]{64}$/i;

/** Asked only where there is a choice. */
function choice(name: string, label: string, choices: NonNullable<FieldView['choices']>): FieldView[] {
  return choices.length > 1 ? [{ name, label, kind: 'choice', initial: choices[0]?.value, choices }] : [];
}

async function start(
  network: NxtNetwork,
  values: FormValues | undefined,
  inbox: SourceInbox,
  services: Services,
): Promise<Outcome> {
  const accounts = (await services.payments.accounts(network.id)).filter(({ key }) => key !== null);
  if (!values) {
    const from = choice(
      'from',
      t('nxt.inbox.from'),
      accounts.map(({ address, label }) => ({ value: address, label })),
    );
    const to: FieldView = {
      name: 'address',
      label: t('nxt.inbox.address'),
      kind: 'text',
      hint: t('nxt.inbox.addressHint'),
    };
    return {
      kind: 'form',
      title: t('nxt.inbox.start', { network: network.name }),
      fields: [...from, to],
      submitLabel: t('nxt.inbox.begin'),
    };
  }
  const account = await ownAccount(network, values.from ?? accounts[0]?.address, services);
  const typed = values.address?.trim() || account.address;
  if (KEY.test(typed)) rememberPublicKey(services.context.db, fromHex(typed));
  const other = KEY.test(typed) ? accountIdOf(fromHex(typed)) : requireAddress(typed, network);
  return {
    kind: 'conversation',
    conversationId: inbox.open(conversationOf(account, formatAddress(other, network))),
  };
}

async function readDisclosed(
  values: FormValues | undefined,
  inbox: SourceInbox,
  { ledgers, clientOf }: Services,
): Promise<Outcome> {
  const networks = nxtNetworks.filter(({ id }) => ledgers.isOn(id));
  if (!values) {
    const fields: FieldView[] = [
      ...choice(
        'network',
        t('nxt.inbox.network'),
        networks.map(({ id, name }) => ({ value: id, label: name })),
      ),
      { name: 'transaction', label: t('nxt.inbox.transaction'), kind: 'text' },
      { name: 'key', label: t('nxt.inbox.sharedKey'), kind: 'text' },
    ];
    return { kind: 'form', title: t('nxt.inbox.readShared'), fields, submitLabel: t('nxt.inbox.read') };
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
      t('nxt.inbox.signedBy', { address: address(reported.sender) }),
      ...(reported.recipient ? [t('nxt.inbox.sentTo', { address: address(reported.recipient) })] : []),
    ],
    transaction: { networkId: network.id, transactionId: id },
  });
  return { kind: 'conversation', conversationId: inbox.open(disclosedOn(network)) };
}

async function showOwnKey(conversationKey: string, services: Services): Promise<Outcome> {
  const { network, own } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, services);
  const facts = [
    { label: t('nxt.inbox.myAddress'), value: account.address, copy: true },
    { label: t('nxt.inbox.publicKey'), value: toHex(publicKeyOf(account)), copy: true },
  ];
  return {
    kind: 'show',
    title: t('nxt.inbox.myKeyTitle'),
    description: t('nxt.inbox.myKeyDescription'),
    facts,
  };
}

export function act(call: ActionCall, inbox: SourceInbox, services: Services): Outcome | Promise<Outcome> {
  const { actionId, conversationKey = '', messageKey, data, values } = call;
  if (actionId.startsWith('start:'))
    return start(nxtNetwork(actionId.slice('start:'.length)), values, inbox, services);
  if (actionId === 'read-disclosed') return readDisclosed(values, inbox, services);
  if (actionId === 'own-key') return showOwnKey(conversationKey, services);
  if (actionId !== 'disclose' || !messageKey || !data)
    throw new AppError('unknown-action', msg('common.error.noSuchAction'));
  const facts = [
    { label: t('nxt.inbox.network'), value: sidesOf(conversationKey).network.name },
    { label: t('nxt.inbox.transaction'), value: messageKey, copy: true },
    { label: t('nxt.inbox.sharedKey'), value: data, copy: true },
  ];
  return {
    kind: 'show',
    title: t('nxt.inbox.discloseTitle'),
    description: t('nxt.inbox.discloseDescription'),
    facts,
  };
}
