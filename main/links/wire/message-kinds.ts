// Apart from the codec, which is loaded on first use.

/** How many transactions a request can have, speed-ups and other copies' payments included. */
export const MAX_CLAIMS = 32;

export const REQUEST_TYPES = {
  payment: 'PAYMENT_REQUEST',
  call: 'CALL_REQUEST',
  account: 'ACCOUNT_REQUEST',
} as const;
export type RequestType = (typeof REQUEST_TYPES)[keyof typeof REQUEST_TYPES];

export const isRequestType = (type: string): boolean => Object.values<string>(REQUEST_TYPES).includes(type);

/** It says whether money was paid, which stays true however late it is heard. */
export const isMoneyAnswer = (type: string): boolean =>
  ['PAYMENT_RESPONSE', 'CALL_RESPONSE', 'SATCHEL_UPDATE'].includes(type);
