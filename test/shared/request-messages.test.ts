import { expect, test } from 'vitest';
import { translate } from '../../shared/messages/translate';
import { requestSummary } from '../../shared/request-messages';

const asset = { symbol: 'ETH', decimals: 2 };
const on = (kind: string) => ({ network: { name: 'Net', kind }, asset, amount: '50' });

test.each([
  [{ kind: 'payment', ...on('main') }, '0.5 ETH'],
  [{ kind: 'payment', ...on('test') }, '0.5 ETH (test money)'],
  [{ kind: 'payment', ...on('practice') }, '0.5 ETH (play money)'],
  [{ kind: 'payment', ...on('main'), amount: undefined }, 'a payment'],
  [{ kind: 'payment', asset, amount: '50' }, 'a payment'],
  [{ kind: 'call', ...on('main') }, 'a contract call on Net'],
  [{ kind: 'call' }, 'a contract call'],
  [{ kind: 'account', ...on('main') }, 'an address on Net'],
  [{ kind: 'account' }, 'an address'],
])(
  'a request’s summary names what is known of it, and marks money that is not real (%#)',
  (request, wanted) => {
    expect(translate(requestSummary({ ...request, direction: 'out' }))).toBe(`You asked for ${wanted}`);
    expect(translate(requestSummary({ ...request, direction: 'in' }))).toBe(`Asked you for ${wanted}`);
  },
);
