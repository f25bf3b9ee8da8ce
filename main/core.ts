import type { EventListener } from '../shared/contract/client';
import { createAppFeature } from './app-feature';
import type { CoreOptions } from './context';
import { createDispatch, windowClient, type Dispatch } from './dispatch';
import { joinFeatures } from './join-features';
import { openContext } from './open-context';
import { createVault } from './vault/feature';
import { createLibrary } from './library/feature';
import { createPeers } from './peers/feature';
import { createNeighbour } from './peers/neighbour/feature';
import { createPhones } from './peers/tstudio/feature';
import { createLocalSend } from './peers/localsend/feature';
import { createLedgers } from './ledgers/feature';
import { createPayments } from './payments/feature';
import { createInbox } from './inbox/feature';
import { createLinks } from './links/feature';
import { createEthereum } from './ledgers/ethereum/feature';
import { createNxt } from './ledgers/nxt/feature';
import { createObyte } from './ledgers/obyte/feature';
import { createCredits } from './ledgers/credits/feature';
import { createExplorer } from './ledgers/explorer/feature';
import { createStamps } from './library/stamps/feature';
import type { Log } from './storage/log';

export interface Core {
  dispatch: Dispatch;
  subscribe: (listener: EventListener) => () => void;
  log: Log;
  /** Begins listening and background work. */
  start: () => Promise<void>;
  close: () => Promise<void>;
}

export function createCore(options: CoreOptions): Core {
  const context = openContext(options);
  const { alerts, events, db, log } = context;

  const vault = createVault(context);
  const library = createLibrary(context);
  const peers = createPeers(context, { library });
  const ledgers = createLedgers(context, { vault });
  const payments = createPayments(context, { vault, ledgers });
  const inbox = createInbox(context, { vault });
  const links = createLinks(context, { vault, ledgers, payments, inbox, peers });
  const features = joinFeatures(log, [
    alerts,
    createAppFeature(context),
    vault,
    library,
    peers,
    createPhones(context, { peers }),
    createLocalSend(context, { peers }),
    ledgers,
    payments,
    inbox,
    links,
    createEthereum(context, { vault, ledgers }),
    createNxt(context, { vault, ledgers, payments, inbox, library }),
    createObyte(context, { vault, ledgers, payments, inbox, links, peers }),
    createCredits({ ledgers }),
    createExplorer({ ledgers }),
    createStamps(context, { library, ledgers, payments }),
    createNeighbour(context, {
      user: () => windowClient(core),
      openCore(its) {
        const other = createCore(its);
        return { ...other, client: windowClient(other) };
      },
    }),
  ]);

  const core: Core = {
    dispatch: createDispatch({ handlers: features.handlers, withPassword: vault.withPassword, log }),
    subscribe: events.subscribe,
    log,
    start: features.start,
    async close() {
      await features.close();
      events.close();
      db.close();
    },
  };
  return core;
}
