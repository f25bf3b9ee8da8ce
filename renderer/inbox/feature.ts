import type { WindowFeature } from '../core/feature';
import { InboxScreen, UnreadCount } from './inbox-screen';

export const inbox: WindowFeature = { screen: { id: 'inbox', Screen: InboxScreen, Badge: UnreadCount } };
