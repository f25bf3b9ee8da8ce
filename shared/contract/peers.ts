import { nothing } from './define';

export const peersCalls = {};

export const peersEvents = { 'peers.changed': nothing };
