import type { EventListener } from '../shared/contract/client';
import { createAppFeature } from './app-feature';
import type { CoreOptions, Feature } from './context';
import { createDispatch, windowClient, type Dispatch } from './dispatch';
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

  const app = createAppFeature(context);
  const vault = createVault(context);
  const library = createLibrary(context, {});
  const sharing = { library };
  const peers = createPeers(context, sharing);
  const nearby = { peers, library };
  const phones = createPhones(context, nearby);
  const localSend = createLocalSend(context, nearby);
  const secrets = { vault };
  const ledgers = createLedgers(context, secrets);
  const paying = { vault, ledgers };
  const payments = createPayments(context, paying);
  const messaging = { vault, ledgers, payments };
  const inbox = createInbox(context, messaging);
  const linking = { vault, ledgers, payments, inbox, peers, library };
  const links = createLinks(context, linking);
  const services = { ...linking, links };
  const ethereum = createEthereum(context, services);
  const nxt = createNxt(context, services);
  const obyte = createObyte(context, services);
  const credits = createCredits(context, services);
  const explorer = createExplorer(context, services);
  const stamps = createStamps(context, services);
  const neighbour = createNeighbour(context, {
    user: () => windowClient(core),
    openCore(its) {
      const other = createCore(its);
      return { ...other, client: windowClient(other) };
    },
  });

  const features: Feature[] = [
    app,
    vault,
    library,
    peers,
    phones,
    localSend,
    ledgers,
    payments,
    inbox,
    links,
    ethereum,
    nxt,
    obyte,
    credits,
    explorer,
    stamps,
    neighbour,
  ];
  const handlers = {
    ...alerts.handlers,
    ...app.handlers,
    ...vault.handlers,
    ...library.handlers,
    ...peers.handlers,
    ...phones.handlers,
    ...localSend.handlers,
    ...ledgers.handlers,
    ...payments.handlers,
    ...inbox.handlers,
    ...links.handlers,
    ...ethereum.handlers,
    ...nxt.handlers,
    ...obyte.handlers,
    ...credits.handlers,
    ...explorer.handlers,
    ...stamps.handlers,
    ...neighbour.handlers,
  };

  const core: Core = {
    dispatch: createDispatch({ handlers, withPassword: vault.withPassword, log }),
    subscribe: events.subscribe,
    log,
    async start() {
      for (const feature of features) await feature.start?.();
    },
    async close() {
      for (const feature of [...features].reverse()) {
        try {
          await feature.close?.();
        } catch (error) {
          log.error('A feature did not close cleanly', error);
        }
      }
      events.close();
      db.close();
    },
  };
  return core;
}
