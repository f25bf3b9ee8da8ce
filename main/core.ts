import type { EventListener } from '../shared/contract/client';
import { createAppFeature } from './app-feature';
import type { CoreOptions } from './context';
import { createDispatch, windowClient, type Dispatch } from './dispatch';
import { deferFeatures, joinFeatures } from './join-features';
import { openContext } from './open-context';
import { createLibrary } from './library/feature';
import { createPeers } from './peers/feature';
import { createNeighbour } from './neighbour/feature';
import { createPhones } from './peers/tstudio/feature';
import { createLocalSend } from './peers/localsend/feature';
import type { Log } from './storage/log';
import { allowSlowLinks } from './support/network/slow-links';

export interface Core {
  dispatch: Dispatch;
  subscribe: (listener: EventListener) => () => void;
  log: Log;
  /** Begins listening and background work. */
  start: () => Promise<void>;
  close: () => Promise<void>;
}

export function createCore(options: CoreOptions): Core {
  allowSlowLinks();
  const context = openContext(options);
  const { alerts, events, db, log, scheduler } = context;

  const library = createLibrary(context);
  const peers = createPeers(context, { library });

  // The money features are half of the code, and neither the first screen nor a library command needs them.
  const money = deferFeatures(async () => {
    const vault = (await import('./vault/feature')).createVault(context);
    const ledgers = (await import('./ledgers/feature')).createLedgers(context, { vault });
    const wallet = (await import('./wallet/feature')).createWallet(context, { vault, ledgers });
    const payments = (await import('./payments/feature')).createPayments(context, { vault, ledgers, wallet });
    const inbox = (await import('./inbox/feature')).createInbox(context, { vault });
    const base = { library, peers, vault, ledgers, wallet, payments, inbox };
    const links = (await import('./links/feature')).createLinks(context, base);
    const posts = (await import('./ledgers/posts/feature')).createPosts(context, base);
    const uses = { ...base, links, questions: posts.questions };
    const joined = joinFeatures(log, [
      vault,
      ledgers,
      wallet,
      payments,
      inbox,
      links,
      posts,
      (await import('./chains/ethereum/feature')).createEthereum(context, uses),
      (await import('./chains/nxt/feature')).createNxt(context, uses),
      (await import('./chains/obyte/feature')).createObyte(context, uses),
      (await import('./chains/credits/feature')).createCredits(context, uses),
      (await import('./ledgers/explorer/feature')).createExplorer(uses),
      (await import('./ledgers/catalogue/feature')).createCatalogue(uses),
      (await import('./stamps/feature')).createStamps(context, uses),
    ]);
    return { ...joined, withPassword: vault.withPassword };
  });

  const app = createAppFeature(context, { loadAllOpeners: money.load });
  const features = joinFeatures(log, [
    alerts,
    app,
    library,
    peers,
    createPhones(context, { peers }),
    createLocalSend(context, { peers }),
    money,
    createNeighbour(context, {
      user: () => windowClient(core),
      openCore(its) {
        const other = createCore(its);
        return { ...other, client: windowClient(other) };
      },
    }),
  ]);

  const core: Core = {
    dispatch: createDispatch({
      handlers: features.handlers,
      loadRest: money.load,
      windowLanguage: app.language,
      log,
    }),
    subscribe: events.subscribe,
    log,
    async start() {
      // First, so that no peer's envelope arrives before anyone listens for it.
      await money.load();
      await features.start().finally(scheduler.start);
    },
    async close() {
      scheduler.close();
      await features.close();
      events.close();
      db.close();
    },
  };
  return core;
}
