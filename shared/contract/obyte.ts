import { nothing } from './define';

export const obyteCalls = {};

export const obyteEvents = { 'obyte.changed': nothing };
