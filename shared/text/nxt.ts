import { formatBytes, formatDateTime, formatDuration, isolate } from '../format';

export const nxtText = {
  secretName: 'Passphrase',
  historyLimits: 'Rewards for making blocks, and assets other than the coin, are not listed.',
  cost: ({ network, to, paid, fee }: { network: string; to?: string; paid?: string; fee: string }) =>
    `On ${network}, this pays ${paid ? `${paid} to ${to}, and ` : ''}a fee of ${fee}${to && !paid ? ` for a message to ${to}` : ''}.`,

  importing: {
    straySpaces:
      'This passphrase has a space at its start or end, two in a row, or an invisible character. It was taken exactly as typed, and without them it is another account. Check the address.',
    short:
      'This passphrase is short. Short ones are guessed by programs, and their coins taken within minutes.',
    servesTwo: (other: string) =>
      `The same passphrase is used on ${other}. These networks do not mark which one a signature is for, so a payment on one could be repeated on the other. Use a separate passphrase for each.`,
  },

  draft: {
    message: 'Send a message',
    note: 'Save a note to yourself',
    stamp: 'Record a fingerprint of your work',
    publish: (name: string) => `Publish “${isolate(name)}”`,
    extend: (name: string) => `Keep “${isolate(name)}” available for longer`,
    to: 'To',
    text: 'Message',
    file: 'File',
    fileValue: (name: string, size: number) => `${isolate(name)} (${formatBytes(size)})`,
    readers: 'Who can read it',
    anyone: 'Anyone',
    bothSides: 'Only you and the recipient',
    onlyYou: 'Only you',
    kept: 'Kept by the network',
    forever: 'For ever',
    atLeast: (seconds: number) => `At least ${formatDuration(seconds)}`,
    longerBy: (seconds: number) => `At least ${formatDuration(seconds)} more`,
    description: 'Description',
    tags: 'Tags',
    channel: 'Channel',
    fingerprint: 'Fingerprint (SHA-256)',
    publicMessage: 'This message is not encrypted. Anyone can read it, and it cannot be taken back.',
    publicFile: 'This becomes public. Anyone can download and keep it, and it cannot be taken back.',
    publicStamp: 'The fingerprint and your address become public for ever. Nothing else of the work does.',
    unusedAddress: 'Nobody has used this address on the network yet. Make sure that it is the right one.',
  },

  history: {
    unknown: 'Satchel cannot verify this kind of transaction. It is shown on the node’s word.',
    phased: 'This waits for a condition and may never be carried out. It is shown on the node’s word.',
    forged: 'The node’s copy does not match its signature, so no amount is shown. Try another node.',
  },

  inbox: {
    start: (network: string) => `Message on ${network}`,
    startDetail: 'To an address, for a small fee',
    noteToSelf: 'Notes to self',
    from: 'From',
    address: 'Their address',
    addressHint:
      'Or their public key, if they have never used their account. Leave it empty for notes to yourself.',
    begin: 'Open conversation',
    subtitle: (network: string, account: string) => `${network} · ${isolate(account)}`,
    privacy: 'Privacy',
    encrypted: 'Encrypted',
    plain: 'Public',
    partlyPlain: 'Partly public',
    keep: 'On the network',
    prunable: (seconds: number) => `Kept ${formatDuration(seconds)}`,
    permanent: 'Kept for ever',
    hint: ({
      readers,
      seconds,
      bytes,
      fee,
    }: {
      readers: string;
      seconds?: number;
      bytes: number;
      fee: string;
    }) =>
      `${readers} can read it. The network keeps it ${seconds ? `at least ${formatDuration(seconds)}` : 'for ever'}. Up to ${formatBytes(bytes)}; fee from ${fee}.`,
    withPayment: (amount: string) => `With ${amount}`,
    networkOff: (network: string) => `${network} is turned off. You can turn it on under Settings.`,
    noNotes: (network: string) => `${network} does not take messages to yourself.`,
    forged:
      'The node’s copy of this message does not match its signature, so it is not shown. Try another node.',
    unverifiable: 'This message came in a form that Satchel cannot verify, so it is not shown.',
    pruned: 'The network no longer held this message when Satchel first saw it.',
    undecryptable: 'This message cannot be decrypted. It is damaged, or was not made for this account.',
    myKey: 'Show my public key',
    myKeyTitle: 'Your public key',
    myKeyDescription:
      'With it, someone can send you an encrypted message before you have used this account. It is no secret.',
    myAddress: 'Address',
    publicKey: 'Public key',
    disclose: 'Disclose this message…',
    discloseTitle: 'Disclose this message',
    discloseDescription:
      'Whoever has these two can read this one message, and see who signed it. They open no other message, and cannot spend.',
    network: 'Network',
    transaction: 'Transaction',
    sharedKey: 'Shared key',
    readShared: 'Read a disclosed message',
    readSharedDetail: 'With its transaction and shared key',
    read: 'Read',
    disclosed: 'Disclosed messages',
    disclosedOnly: 'These are other people’s messages, opened with a shared key.',
    signedBy: (address: string) => `Signed by ${address}`,
    sentTo: (address: string) => `To ${address}`,
  },

  explorer: {
    kinds: {
      payment: 'Payment',
      message: 'Message',
      upload: 'Published file',
      extend: 'File kept longer',
      other: 'Other',
    },
    message: 'Message',
    note: 'Note to self',
    file: 'File',
    name: 'Name',
    fileName: 'File name',
    extends: 'Extends',
    fullHash: 'Full hash',
    type: 'Type number',
    expires: 'Valid until',
    expiresValue: formatDateTime,
    condition: 'Condition',
    phased: 'Phased: it may never be carried out',
    maker: 'Made by',
    totalAmount: 'Total amount',
    totalFees: 'Total fees',
    spendable: 'Can be spent now',
    accountNumber: 'Account number',
    publicKey: 'Public key',
  },
};
