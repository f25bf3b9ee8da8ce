import { nothing } from './define';

export const networksCalls = {};

export const networksEvents = { 'networks.changed': nothing };
