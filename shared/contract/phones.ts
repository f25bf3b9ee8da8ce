import { nothing } from './define';

export const phonesCalls = {};

export const phonesEvents = { 'phones.changed': nothing };
