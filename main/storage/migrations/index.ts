import { sharing } from './001-sharing';
import { library } from './002-library';
import { payments } from './003-payments';
import { inbox } from './004-inbox';
import { links } from './005-links';
import { nxt } from './006-nxt';
import { obyte } from './007-obyte';
import { stamps } from './008-stamps';
import { reconciling } from './009-reconciling';
import { conversations } from './010-conversations';
import { origins } from './011-origins';
import { ownTitles } from './012-own-titles';

/** A database's version is the number of these that it has had. A released step never changes. */
export const migrations = [
  sharing,
  library,
  payments,
  inbox,
  links,
  nxt,
  obyte,
  stamps,
  reconciling,
  conversations,
  origins,
  ownTitles,
];
