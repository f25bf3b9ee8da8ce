import type { WindowFeature } from './core/feature';
import { inbox } from './inbox/feature';
import { ledger } from './ledger/feature';
import { library } from './library/feature';
import { links } from './links/feature';
import { nearby } from './nearby/feature';
import { otherApps } from './other-apps/feature';
import { posts } from './posts/feature';
import { vault } from './vault/feature';
import { wallet } from './wallet/feature';

/** In the order of the sections in Settings. */
export const features: WindowFeature[] = [
  nearby,
  otherApps,
  library,
  vault,
  wallet,
  links,
  inbox,
  ledger,
  posts,
];
