import { formatCount, formatDateTime, isolate, plural } from '../format';

export const linksScreenText = {
  description: 'Wallets that can write to you and ask you for payments. Nothing is paid until you confirm.',
  add: 'Link a wallet',
  empty: 'No linked wallets yet',
  emptyDetail:
    'Link with someone to ask each other for payments and to write privately, with or without internet.',
  linked: 'Linked wallets',
  unfinished: 'Not linked yet',
  ended: 'No longer linked',
  invitation: 'Your invitation',
  states: {
    invited: 'Nobody has used it yet',
    asking: 'Waiting for your answer',
    waiting: 'Waiting for the other side',
  },
  near: 'Nearby',
  away: 'Away',
  otherKind: 'Not a Satchel',
  since: (at: number) => `Linked on ${formatDateTime(at)}`,
  undelivered: (count: number) => `${plural(count, 'item waits', 'items wait')} to be delivered`,

  button: { link: 'Link wallets', linked: 'Wallet linked' },
  needsWallet: 'This needs your wallet',

  adding: {
    ways: 'Ways to link',
    tabs: { nearby: 'Nearby', invite: 'Invite', join: 'Use an invitation' },
    devices: 'Nearby Satchels',
    link: 'Link',
    linkWith: (name: string) => `Link with ${name}`,
    nobody:
      'No other Satchel is nearby. Open Satchel on the other computer, on the same network, or use an invitation.',
    inviteDetail:
      'An invitation is a link and a QR code that you pass on yourself. It works once, for a day, and you still get to say yes or no.',
    through: (label: string) => `Let them answer from afar, through ${label}`,
    sameNetwork: 'The link completes the next time you are both on the same network.',
    create: 'Create invitation',
    url: 'Invitation',
    urlHint: 'Paste the link, or a picture of its QR code.',
    picture: 'Choose a picture of the QR code…',
    noQrCode: 'No QR code could be read in that picture.',
    pictureTooLarge: 'That picture is larger than 30 MB.',
    next: 'Continue',
  },

  pairing: {
    title: (name: string) => `Link wallets with ${isolate(name)}?`,
    compare:
      'Check that the other screen shows the same code. If it does not, someone else may be in between.',
    compareLater:
      'Go on only if this invitation really came from them. They will see this code, and may ask you to read it out.',
    noCode: 'It is not a Satchel, and its name is only its own claim. Go on only if you asked for this link.',
    powers:
      'They will be able to ask you for payments. Nothing is paid, and no address is told, unless you agree.',
    through: (label: string) => `While you are apart, your messages travel encrypted through ${label}.`,
    needsRelay:
      'Wallets of this kind are reached through a relay, and none is set. You can name one under Settings.',
    code: 'Code',
    match: 'The codes match',
    differ: 'They are different',
    accept: 'Link',
    decline: 'Do not link',
    waiting: (name: string) => `Waiting for ${isolate(name)} to confirm…`,
    waitingAway: 'They are not nearby. You can close this: the link completes once they can be reached.',
    giveUp: 'Cancel the link',
    invitedDetail:
      'Give this to the other person. In Satchel they choose Links, Link a wallet, Use an invitation.',
    qrCode: 'The invitation as a QR code',
    copy: 'Copy the invitation',
    withdraw: 'Withdraw the invitation',
    done: (name: string) => `Linked with ${isolate(name)}`,
    doneDetail: 'You can now ask each other for payments.',
    show: 'Show the link',
    returnTo: (address: string) => `They would like you to go on to ${isolate(address)}`,
    openPage: 'Open in the browser',
    failed: 'Not linked',
  },

  detail: {
    ask: 'Request payment',
    message: 'Messages',
    askAddress: 'Ask for their address',
    askCall: 'Ask for a contract call',
    rename: 'Rename',
    name: 'Name',
    unlink: 'Unlink',
    unlinkTitle: (name: string) => `Unlink ${isolate(name)}?`,
    unlinkDetail:
      'Requests that wait for an answer end, and messages not yet delivered are dropped. The history stays, and you can link again later.',
    check: 'Check connection',
    reachable: (ms: number) => `Reachable · ${formatCount(ms)} ms`,
    noAnswer: 'No answer: away or locked',
    refusedTitle: 'Satchel refused a message sent in this wallet’s name',
    history: 'Requests',
    noHistory: 'No requests yet.',
    permissions: 'What they may ask for',
    permissionsDetail: 'They can always ask for a payment, and you always decide.',
    calls: 'Contract calls',
    callsHint: 'A call can do more than a payment. Leave this off unless you know that you need it.',
    addressOn: (network: string) => `Your address on ${network}`,
    askFirst: 'Ask me first',
    tell: (account: string) => `Tell them the address of ${account}`,
    apart: 'When you are apart',
    apartDetail: 'Otherwise requests and messages wait until you are on the same network again.',
    through: (label: string) => `Reach each other through ${label}`,
    routeOff: 'Turn that network on under Settings first.',
    routeBoth: 'You have both turned this on. The server sees who writes when, but not what.',
    routeTheirs: 'They have turned this on. It works once you do too.',
    routeNeedsThem: 'It works once they have turned it on too. Do this while you are near each other.',
  },

  relay: {
    title: 'Relay for other wallets',
    description:
      'Only for links with wallets and services that use BRD’s protocol and are not Satchels. With no address here, no relay is contacted.',
    address: 'Relay address',
    example: 'https://relay.example',
    saved: 'Saved',
  },
};
