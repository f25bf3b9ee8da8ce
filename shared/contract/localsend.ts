import { nothing } from './define';

export const localsendCalls = {};

export const localsendEvents = { 'localsend.changed': nothing };
