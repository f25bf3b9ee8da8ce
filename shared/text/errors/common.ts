/** Words that more than one area uses. */
export const commonErrors = {
  noSuchAction: 'There is no such action.',
  expectedHex: 'expected hex',
  nestedTooDeep: (maxDepth: number) => `it is nested more than ${maxDepth} deep`,
  zeroAmount: 'A payment needs an amount above zero.',
  closing: 'Satchel is closing.',
};
