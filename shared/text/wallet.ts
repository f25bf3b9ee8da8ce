import { formatDateTime, plural } from '../format';

export const walletText = {
  account: {
    reveal: (secretName = 'secret') => `Show the ${secretName.toLowerCase()}`,
    offline: (checkedAt: number | null) =>
      checkedAt === null
        ? 'Your balance will appear when it answers.'
        : `Balances are as of ${formatDateTime(checkedAt)}.`,
  },
  amount: {
    invalid: {
      'not-a-number': () => 'Type a number, such as 2.5.',
      'other-symbol': (symbol: string) => `Only an amount in ${symbol} can go here.`,
      'too-large': () => 'That amount is too large.',
      'too-many-decimals': (symbol: string, decimals: number) =>
        decimals === 0
          ? `${symbol} has no fractions.`
          : `${symbol} has only ${plural(decimals, 'decimal', 'decimals')}.`,
    },
    fraction: (amount: string, digits: string) =>
      digits.includes('.') ? `${amount} (less than ${parseInt(digits) + 1})` : amount,
  },
  settings: {
    otherServers: (servers: string[]) => `To reach your contacts, also: ${servers.join(', ')}`,
  },
};
