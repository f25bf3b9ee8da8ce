import { nothing } from './define';

export const stampsCalls = {};

export const stampsEvents = { 'stamps.changed': nothing };
