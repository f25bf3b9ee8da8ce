import { nothing } from './define';

export const postsCalls = {};

export const postsEvents = { 'posts.changed': nothing };
