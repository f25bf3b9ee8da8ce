import { formatAmount } from '../amounts';
import type { Refusal, RequestView } from '../contract/requests';
import { formatDateTime, isolate } from '../format';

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
    work: (title: string) => `For ${isolate(title)}`,
    until: (at: number) => `Until ${formatDateTime(at)}`,
    review: 'Review',
    withdraw: 'Withdraw',
    possiblyPaid: 'Possibly paid',
    address: 'address',
    transaction: 'View transaction',
    checking: 'They say that it is sent. It counts as paid once your own node shows it.',
    signed: 'They have confirmed it, but their wallet has not been able to send it yet.',
    paidElsewhere:
      'This payment was made from another copy of your wallet, on another computer or before a restore.',
    paidTwice: 'Two copies of your wallet each paid this. They are told, and can send one payment back.',
    returned: 'It was paid twice, and the second payment has been sent back.',
    networkOff: (network: string) => `Turn on ${network} under Settings, so that Satchel can check it.`,
  },
  review: {
    title: 'Request',
    reject: 'Reject',
    preparing: 'Working out the fee…',
    networkOff: (network: string) =>
      `This request is on ${network}, which is turned off. Turning it on lets Satchel contact its server. You will still see the payment before anything is sent.`,
    turnOn: (network: string) => `Turn on ${network}`,
    account: 'Account',
    shareDetail:
      'With an address they can pay you, and see its balance and history. They will get it without asking from now on; you can change that under Links.',
    share: 'Share address',
  },
  watched: {
    option: (label: string) => `${label} (watch only)`,
    warning: 'You only watch this address. Satchel cannot spend money that is sent to it.',
  },
  ask: {
    titles: {
      payment: (name: string) => `Request payment from ${isolate(name)}`,
      call: (name: string) => `Ask ${isolate(name)} for a contract call`,
      account: (name: string) => `Ask ${isolate(name)} for their address`,
    },
    currency: 'Currency',
    network: 'Network',
    assetOn: (symbol: string, network: string) => `${symbol} on ${network}`,
    noAssets: 'No network that this wallet can be asked on is turned on. You can turn one on under Settings.',
    mainnetOnly: 'This wallet is not a Satchel, so it can be asked for real ETH only.',
    account: 'Pay into',
    memo: 'What it is for',
    memoHint: 'Only the two of you can read this.',
    expiry: 'Valid for',
    contract: 'Contract address',
    data: 'Call data',
    dataHint: 'In hex, beginning with 0x. To ask for tokens, request a payment instead.',
    callAmount: 'Amount to send with it, if any',
    gasLimit: 'Gas limit, if it needs one',
    wholeNumber: 'Give a whole number, or leave it empty.',
    submit: 'Send request',
    sent: 'Request sent',
    queued: 'The request will be delivered once they can be reached',
  },
  possiblyPaid: {
    restored:
      'Possibly paid already. Your wallet was restored, and does not know all that you have paid. Your history here may not show it either, so ask them before you pay.',
    signedElsewhere:
      'Possibly paid already. Since this request was made, your wallet may have been used on another computer, in another app or before a restore. Look at your history, or ask them, before you pay.',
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
    explanation:
      'Two payments arrived for this one request. That can happen when a wallet is used on two computers.',
    noSender: 'The network does not show one address that it came from, so ask them where to send it.',
    sendBack: 'Send one back',
    keep: 'Keep it for now',
    returning: 'The second payment is on its way back.',
    secondPayment: 'View second payment',
    memo: (name: string, memo: string | undefined) =>
      `Second payment returned to ${name}${memo ? `: ${memo}` : ''}`.slice(0, 1000),
    toSender: 'This goes back to the address that the second payment came from.',
    possiblyReturned:
      'Possibly sent back already. Since the second payment arrived, your wallet may have been used on another computer, in another app or before a restore. Look at your history, or ask them, first.',
  },
  noLongerWaiting: {
    pending: 'That request is being paid already.',
    done: 'That request has been paid or answered already.',
    refused: 'That request was rejected.',
    failed: 'The payment for that request did not go through. They can ask again.',
    disputed: 'That request has been answered already.',
    expired: 'That request has expired, so nothing was sent. They can ask again.',
    withdrawn: 'That request was withdrawn, so nothing was sent.',
  },
  /** Why the other side refused a request of ours. */
  refusals: {
    UNKNOWN_ERROR: 'Their wallet could not take this request.',
    USER_DENIED: 'They said no.',
    SCOPE_UNKNOWN: 'Their wallet does not know this coin or network.',
    REMOTE_ID_MISMATCH: 'Their wallet does not recognise this link.',
    NO_ADDRESS_FOUND: 'Their wallet has no address on this network.',
    TRANSACTION_FAILED: 'They tried, but the transaction did not go through.',
  } satisfies Record<Refusal, string>,
  problems: {
    unknownAsset: 'It names a coin or a network that your wallet does not know, so Satchel refused it.',
    badAmount: 'Its amount is not a whole number of the smallest unit, so Satchel refused it.',
    tokenCall: 'A call can carry the network’s own coin only, so Satchel refused it.',
    callsNotAllowed: 'This wallet may not ask for contract calls. You can allow that under Links.',
    networkOff: 'That network is turned off, so Satchel gave no address.',
    tooMany: 'It has sent too many requests, so Satchel refuses more for now.',
    cancelled: 'You cancelled the payment.',
    noTransaction: 'They said yes, but named no transaction.',
    badAddress: 'What they sent is not an address on this network.',
    notTaken: 'Their Satchel did not take it. They may have unlinked, or one of the two clocks may be wrong.',
    unlinked: 'The wallets were unlinked.',
    unheard: (isSatchel: boolean, kind: RequestView['kind']) => {
      const verb = kind === 'payment' ? 'pay' : 'answer';
      return isSatchel
        ? `They have not heard yet, so they can still ${verb} it. Satchel tells them as soon as they can be reached.`
        : `That wallet is not a Satchel, so it cannot be told, and may still ${verb} it.`;
    },
  },
};
