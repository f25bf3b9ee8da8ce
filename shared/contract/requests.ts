import { nothing } from './define';

export const requestsCalls = {};

export const requestsEvents = { 'requests.changed': nothing };
