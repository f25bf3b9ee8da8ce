import { nothing } from './define';

export const vaultCalls = {};

export const vaultEvents = { 'vault.changed': nothing };
