/** Words that more than one area uses. */
export const commonErrors = {
  noSuchAction: 'There is no such action.',
  expectedHex: 'expected hex',
  nestedTooDeep: (maxDepth: number) => `it is nested more than ${maxDepth} deep`,
  zeroAmount: 'A payment needs an amount above zero.',
  ambiguousAmount: 'That amount can be read two ways. Add a 0 to a fraction, or leave out the separator.',
  tooManyDecimals: (decimals: number) => `That amount has more than ${decimals} decimals.`,
  notAnAmount: 'That is not an amount.',
  closing: 'Satchel is closing.',
  closed: 'Satchel has been closed.',
  profileInUse: 'Another Satchel is using this profile. Try again when it has closed.',
};
