import { nothing } from './define';

export const linksCalls = {};

export const linksEvents = { 'links.changed': nothing };
