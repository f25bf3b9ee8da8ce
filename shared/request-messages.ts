import { formatAmount } from './amounts';
import type { RequestData } from './contract/requests';
import { msg, type Message, type Text } from './messages/message';

/** The parameters by which a sentence says what a request asks for. `what` selects among its wordings. */
export function askedFor({ kind, amount, asset, network }: RequestData): {
  what: RequestData['kind'] | 'accountOnNetwork' | 'callOnNetwork' | 'amount';
  network: Text;
  amount: Text;
} {
  const unknown = { what: kind, network: '', amount: '' };
  if (!network) return unknown;
  if (kind !== 'payment') return { ...unknown, what: `${kind}OnNetwork`, network: network.name };
  if (amount === undefined || !asset) return unknown;
  const money = msg('requests.amount', { amount: formatAmount(amount, asset), networkKind: network.kind });
  return { ...unknown, what: 'amount', amount: money };
}

/** "You asked for 0.5 ETH". */
export function requestSummary(request: RequestData): Message {
  return msg(`requests.summary.${request.direction}`, askedFor(request));
}

/** "Ana asks for 0.5 ETH". */
export function requestTitle(request: RequestData): Message {
  return msg('requests.alert.title', { name: request.linkName, ...askedFor(request) });
}

export function requestStatus(request: RequestData): Message {
  const { state, kind, direction, delivered, transactionId } = request;
  if (state === 'waiting') {
    if (direction === 'in') return msg('requests.status.waitingForYou');
    return msg(delivered ? 'requests.status.waitingForThem' : 'requests.status.onItsWay');
  }
  if (state === 'pending') {
    if (direction === 'in') return msg('requests.status.sending');
    return msg(transactionId ? 'requests.status.unconfirmed' : 'requests.status.unsent');
  }
  if (request.stillPayable) return msg('requests.status.withdrawalUnheard');
  if (request.paidTwice) return msg('requests.status.doneTwice', { kind });
  return state === 'done' ? msg('requests.status.done', { kind }) : msg(`requests.status.${state}`);
}
