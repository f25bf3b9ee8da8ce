import { nothing } from './define';

export const nxtCalls = {};

export const nxtEvents = { 'nxt.changed': nothing };
