export const neighbourText = {
  name: 'Practice neighbour',
  memo: 'For translating The Ferry Keeper',
  invite: 'Try it with a practice neighbour',
  title: 'Try Satchel with a practice neighbour',
  description: 'It is a second Satchel on this computer. It needs no internet, and its money is play money.',
  dismiss: 'End the practice',
  done: 'Done',
  answer: 'Answer it',
  openWallet: 'Open Wallet',
  repeat: 'Have it ask',
  code: (code: string) => `The neighbour’s screen shows ${code}. Yours should show the same.`,
  finished:
    'That is all there is to it. You can also send the neighbour a file, or ask it for play money under Links.',
  steps: {
    translation: { title: 'Take its translation', detail: 'It offers you a short story.' },
    wallet: { title: 'Open your wallet', detail: 'Only payments need one. Sharing files does not.' },
    link: { title: 'Link your wallets', detail: 'You compare a short code, so that you know who is asking.' },
    payment: { title: 'Pay its request', detail: 'You get play money, and it asks for a little of it.' },
  },
};
