import { nothing } from './define';

export const explorerCalls = {};

export const explorerEvents = { 'explorer.changed': nothing };
