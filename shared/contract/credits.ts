import { nothing } from './define';

export const creditsCalls = {};

export const creditsEvents = { 'credits.changed': nothing };
