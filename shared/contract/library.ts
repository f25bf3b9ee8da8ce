import { nothing } from './define';

export const libraryCalls = {};

export const libraryEvents = { 'library.changed': nothing };
