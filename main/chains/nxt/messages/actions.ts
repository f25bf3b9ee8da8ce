import type { FieldView, FormValues, Outcome } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { commonErrors } from '../../../../shared/text/errors/common';
import { nxtErrors } from '../../../../shared/text/errors/nxt';
import { nxtText } from '../../../../shared/text/nxt';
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

const text = nxtText.inbox;
const KEY = /^[0-9a-f]{64}$/i;

/** Asked only where there is a choice. */
function choice(name: string, label: string, choices: NonNullable<FieldView['choices']>): FieldView[] {
  return choices.length > 1 ? [{ name, label, kind: 'choice', initial: choices[0]?.value, choices }] : [];
}

async function start(
  network: NxtNetwork,
  values: FormValues | undefined,
  box: SourceInbox,
  services: Services,
): Promise<Outcome> {
  const accounts = (await services.payments.accounts(network.id)).filter(({ key }) => key !== null);
  if (!values) {
    const from = choice(
      'from',
      text.from,
      accounts.map(({ address, label }) => ({ value: address, label })),
    );
    const to: FieldView = { name: 'address', label: text.address, kind: 'text', hint: text.addressHint };
    return { kind: 'form', title: text.start(network.name), fields: [...from, to], submitLabel: text.begin };
  }
  const account = await ownAccount(network, values.from ?? accounts[0]?.address, services);
  const typed = values.address?.trim() || account.address;
  if (KEY.test(typed)) rememberPublicKey(services.context.db, fromHex(typed));
  const other = KEY.test(typed) ? accountIdOf(fromHex(typed)) : requireAddress(typed, network);
  return {
    kind: 'conversation',
    conversationId: box.open(conversationOf(account, formatAddress(other, network))),
  };
}

async function readDisclosed(
  values: FormValues | undefined,
  box: SourceInbox,
  { ledgers, clientOf }: Services,
): Promise<Outcome> {
  const networks = nxtNetworks.filter(({ id }) => ledgers.isOn(id));
  if (!values) {
    const fields: FieldView[] = [
      ...choice(
        'network',
        text.network,
        networks.map(({ id, name }) => ({ value: id, label: name })),
      ),
      { name: 'transaction', label: text.transaction, kind: 'text' },
      { name: 'key', label: text.sharedKey, kind: 'text' },
    ];
    return { kind: 'form', title: text.readShared, fields, submitLabel: text.read };
  }
  const [id, key] = [values.transaction?.trim() ?? '', values.key?.trim() ?? ''];
  if (parseId(id) === undefined) throw new AppError('bad-input', nxtErrors.badTransactionId);
  if (!KEY.test(key)) throw new AppError('bad-input', nxtErrors.badSharedKey);
  const client = await clientOf(values.network ?? networks[0]?.id ?? '');
  const { network } = client;
  const { transaction, reported } = await fetchGenuine(client, id);
  const parts = [encryptedPartOf(transaction), transaction.toSelf].filter((part) => part !== undefined);
  const opened = parts.map((part) => openEncrypted(part, () => fromHex(key))).find(({ problem }) => !problem);
  if (!opened && parts.length > 0) throw new AppError('decryption-failed', nxtErrors.wrongSharedKey);
  if (!opened && hasPrunedMessage(transaction)) throw new AppError('pruned', nxtErrors.messageNotHeld);
  if (!opened) throw new AppError('no-message', nxtErrors.notEncrypted);
  const address = (account: string): string => formatAddress(BigInt(account), network);
  box.store(disclosedOn(network), {
    key: id,
    direction: 'in',
    at: toUnixMs(transaction.timestamp, network),
    quiet: true,
    text: opened.text,
    file: opened.file,
    notes: [
      text.signedBy(address(reported.sender)),
      ...(reported.recipient ? [text.sentTo(address(reported.recipient))] : []),
    ],
    transaction: { networkId: network.id, transactionId: id },
  });
  return { kind: 'conversation', conversationId: box.open(disclosedOn(network)) };
}

async function showOwnKey(conversationKey: string, services: Services): Promise<Outcome> {
  const { network, own } = sidesOf(conversationKey);
  const account = await ownAccount(network, own, services);
  const facts = [
    { label: text.myAddress, value: account.address, copy: true },
    { label: text.publicKey, value: toHex(publicKeyOf(account)), copy: true },
  ];
  return { kind: 'show', title: text.myKeyTitle, description: text.myKeyDescription, facts };
}

export function act(call: ActionCall, box: SourceInbox, services: Services): Outcome | Promise<Outcome> {
  const { actionId, conversationKey = '', messageKey, data, values } = call;
  if (actionId.startsWith('start:'))
    return start(nxtNetwork(actionId.slice('start:'.length)), values, box, services);
  if (actionId === 'read-disclosed') return readDisclosed(values, box, services);
  if (actionId === 'own-key') return showOwnKey(conversationKey, services);
  if (actionId !== 'disclose' || !messageKey || !data)
    throw new AppError('unknown-action', commonErrors.noSuchAction);
  const facts = [
    { label: text.network, value: sidesOf(conversationKey).network.name },
    { label: text.transaction, value: messageKey, copy: true },
    { label: text.sharedKey, value: data, copy: true },
  ];
  return { kind: 'show', title: text.discloseTitle, description: text.discloseDescription, facts };
}
