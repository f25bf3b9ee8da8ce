import { nothing } from './define';

export const walletCalls = {};

export const walletEvents = { 'wallet.changed': nothing };
