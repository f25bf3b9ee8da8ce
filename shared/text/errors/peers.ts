export const peersErrors = {
  notLinked: 'Link your wallets first.',
  playMoneyOnly: 'It has play money only.',
  neighbourCannotSee: 'The practice neighbour cannot see this device.',
};
