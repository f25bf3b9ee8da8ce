import { nothing } from './define';

export const inboxCalls = {};

export const inboxEvents = { 'inbox.changed': nothing };
