import { nothing } from './define';

export const catalogueCalls = {};

export const catalogueEvents = { 'catalogue.changed': nothing };
