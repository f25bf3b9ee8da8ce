import { nothing } from './define';

export const transfersCalls = {};

export const transfersEvents = { 'transfers.changed': nothing };
