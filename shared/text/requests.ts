import { formatAmount } from '../amounts';
import type { RequestView } from '../contract/requests';
import { isolate } from '../format';

const NETWORK_KINDS = { main: '', test: ' (test money)', practice: ' (play money)' };

function money({ amount, asset, network }: RequestView): string | undefined {
  if (amount === undefined || !asset || !network) return undefined;
  return formatAmount(amount, asset) + NETWORK_KINDS[network.kind];
}

function wanted(request: RequestView): string {
  const on = request.network ? ` on ${request.network.name}` : '';
  if (request.kind === 'account') return `an address${on}`;
  return request.kind === 'call' ? `a contract call${on}` : (money(request) ?? 'a payment');
}

const UNLOCK = 'Unlock your wallet to see it.';
const NOUNS = { payment: 'a payment', call: 'a contract call', account: 'an address' };
const DONE = { payment: 'Paid', call: 'Called', account: 'Address shared' };

function status(request: RequestView): string {
  const { state, kind, direction, delivered, transactionId } = request;
  const ours = direction === 'out';
  if (state === 'waiting') return !ours ? 'Waiting for you' : delivered ? 'Waiting for them' : 'On its way';
  if (state === 'pending')
    return !ours ? 'Sending' : transactionId ? 'Sent, not confirmed yet' : 'Not sent yet';
  if (request.stillPayable) return 'Withdrawn, not heard yet';
  if (request.paidTwice) return kind === 'call' ? 'Called twice' : 'Paid twice';
  if (state === 'done') return DONE[kind];
  const rest = { refused: 'Rejected', failed: 'Failed', expired: 'Expired', withdrawn: 'Withdrawn' };
  return state === 'disputed' ? 'Answer does not match' : rest[state];
}

export const requestsText = {
  status,
  summary: (request: RequestView) =>
    `${request.direction === 'out' ? 'You asked' : 'Asked you'} for ${wanted(request)}`,
  outcome: (request: RequestView) => ({
    title: `${isolate(request.linkName)}: ${status(request)}`,
    body: `You asked for ${wanted(request)}.`,
  }),
  /** Whoever stands at a locked computer is shown no amount and no memo. */
  lockedOutcome: ({ linkName }: RequestView) => ({
    title: `${isolate(linkName)}: news of your request`,
    body: UNLOCK,
  }),
  lockedAlert: ({ linkName }: RequestView) => ({
    title: `${isolate(linkName)} sent you a request`,
    detail: UNLOCK,
  }),
  alert: (request: RequestView) => ({
    title: `${isolate(request.linkName)} asks for ${wanted(request)}`,
    detail:
      request.kind === 'account'
        ? 'An address lets them see its balance and history.'
        : request.memo
          ? `“${isolate(request.memo.slice(0, 120))}”`
          : 'Nothing is paid until you confirm.',
  }),
  card: {
    heading: ({ direction, kind }: RequestView) =>
      `${direction === 'out' ? 'You asked' : 'Asked you'} for ${NOUNS[kind]}`,
  },
  ask: {
    titles: {
      payment: (name: string) => `Request payment from ${isolate(name)}`,
      call: (name: string) => `Ask ${isolate(name)} for a contract call`,
      account: (name: string) => `Ask ${isolate(name)} for their address`,
    },
  },
  refund: {
    alert: (request: RequestView) => ({
      title: `${isolate(request.linkName)} paid you twice`,
      detail: `You asked for ${wanted(request)} once. You can send the second payment back.`,
    }),
    lockedAlert: ({ linkName }: RequestView) => ({
      title: `${isolate(linkName)}: news of your request`,
      detail: UNLOCK,
    }),
    memo: (name: string, memo: string | undefined) =>
      `Second payment returned to ${name}${memo ? `: ${memo}` : ''}`.slice(0, 1000),
  },
  problems: {
    unheard: (isSatchel: boolean, kind: RequestView['kind']) => {
      const verb = kind === 'payment' ? 'pay' : 'answer';
      return isSatchel
        ? `They have not heard yet, so they can still ${verb} it. Satchel tells them as soon as they can be reached.`
        : `That wallet is not a Satchel, so it cannot be told, and may still ${verb} it.`;
    },
  },
};
