import { plural } from '../format';

export const ethereumText = {
  historyLimits: (coin: string) =>
    `This list has all that you sent from Satchel, and what else the server can still show. It misses ${coin} that a contract sent you, and tokens moved long before Satchel first looked. Your balance always includes them.`,
  wouldFail:
    'Satchel tried this out, and it would fail. If you send it anyway, you will probably lose the fee and nothing else will happen.',
  notSimulated: 'The node would not try this out, so Satchel cannot say whether it will work.',
  highFee: (usual: string) => `This fee is far above the going one. The usual fee would be at most ${usual}.`,
  largeFee: 'This is a very large fee. The network may be unusually busy, or the node may be wrong.',
  deadEnd:
    'That address is a token’s own contract, or belongs to nobody. What you send there is almost always lost.',
  noContract: 'There is no contract at that address on this network, so the call would do nothing.',
  cannotDecode:
    'Satchel cannot tell what this call does. It could move anything that you have allowed this contract to take. Go on only if you trust whoever asks.',
  calls: 'Calls a contract',
  approves: (amount: string) => `Lets the spender take up to ${amount} from this account`,
  approvesMore: (amount: string) => `Lets the spender take ${amount} more than before from this account`,
  approvesAll: (symbol: string) => `Lets the spender take all your ${symbol}, without limit`,
  revokes: (symbol: string) => `Stops the spender from taking your ${symbol}`,
  unlimited: (symbol: string) =>
    `This approval is unlimited. The spender can take all your ${symbol}, now and in future, without asking again.`,
  unknownToken: 'This token is not in your wallet. Its name is only what its contract calls itself.',
  rawUnits: (units: bigint) => `${units} of its smallest units`,
  someToken: 'tokens of this kind',
  collection: 'items in this collection',
  spender: 'Spender',
  allowance: 'Exact limit',
  token: 'Token contract',
  contract: 'Contract',
  data: (bytes: number) => `Data (${plural(bytes, 'byte', 'bytes')})`,
  outcomeUnknown:
    'The server cannot say whether this payment went through, or another from this account took its place. Ask whoever you paid before you pay again, or add another server in Settings.',
  refusals: {
    funds: 'The node says that the account cannot cover this payment and its fee.',
    fee: 'The node says that the fee is too low for now.',
    turn: 'The node says that another transaction has taken this one’s turn.',
    other: 'The node refused this payment.',
  },
};
