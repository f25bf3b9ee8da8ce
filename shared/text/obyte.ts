import { isolate, plural } from '../format';

export const obyteText = {
  draft: {
    posts: (kinds: string[]) => `Post in public, for good: ${kinds.join(', ').toLowerCase()}.`,
  },
  witnesses: {
    explanation: (changed: number) =>
      changed > 5
        ? 'Witnesses decide which payments are final. Most of this list is new, so nothing can be proven until you trust it. That is normal for a private network, but a dishonest hub could forge payments this way. Trust it only if you have checked the list with someone else.'
        : 'Witnesses decide which payments are final, and are elected from time to time. The new list is only the hub’s word, so check it with another source. Until you trust it, Satchel keeps to the old list.',
  },
  chat: {
    moved: ({ to, from, isPlain }: { to: string; from: string; isPlain: boolean }) =>
      `They now use ${to}, and Satchel tells your contacts. It also collects messages from ${from}, until none has come there for two months.${
        isPlain
          ? ' The new server’s address begins with ws://, so only people who add it to their own settings can write to you there.'
          : ''
      }`,
    buttons: {
      pay: (amounts: string[]) => (amounts.length > 0 ? `Pay ${amounts.join(' and ')}` : 'Pay any amount'),
      payTo: (addresses: string[], withData: boolean) =>
        `To ${addresses.join(', ')}${withData ? ', with data' : ''}`,
      post: (kinds: string[]) => `Post: ${kinds.join(', ').toLowerCase()}`,
      fields: (names: string[]) => names.map(isolate).join(', '),
    },
    withheldFields: (names: string[]) =>
      `${plural(names.length, 'field', 'fields')}: ${names.map(isolate).join(', ')}`,
  },
};
