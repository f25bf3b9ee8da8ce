import { isDeepStrictEqual } from 'node:util';
import type { Handlers } from '../../../shared/contract/define';
import type { linksCalls } from '../../../shared/contract/links';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Vault } from '../../vault/vault';
import type { Route } from '../carrier';
import { nextRevision } from '../durations';
import type { LinkStore } from '../link-store';
import type { Keyring } from '../wire/keyring';
import { routeOf, type Carriers } from './carriers';
import type { Outbox } from './outbox';
import type { Receivers } from './receivers';

/** Each side's agreement to be reached through a carrier, and its address there. */
export interface Routes {
  handlers: Pick<Handlers<typeof linksCalls>, 'links.carriers' | 'links.routes' | 'links.setRoute'>;
  receivers: Receivers<'SATCHEL_ROUTES'>;
  /** Tells every link whose route it is of an address that has changed. */
  refresh(): void;
}

interface Uses {
  links: Pick<LinkStore, 'all' | 'change' | 'get' | 'getLinked'>;
  vault: Pick<Vault, 'isOpen'>;
  carriers: Pick<Carriers, 'all' | 'ownRoutes'>;
  outbox: Pick<Outbox, 'drop' | 'flush' | 'post'>;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
}

export function createRoutes(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  { links, vault, carriers, outbox, loadKeyring, isRunning }: Uses,
): Routes {
  async function revise(linkId: string, change: (routes: Route[]) => Route[]): Promise<void> {
    const keyring = await loadKeyring();
    const link = links.getLinked(linkId);
    const routes = change(link.ourRoutes);
    if (isDeepStrictEqual(routes, link.ourRoutes)) return;
    const revision = nextRevision(link.ourRoutesRevision);
    db.transaction(() => {
      links.change(linkId, { ourRoutes: routes, ourRoutesRevision: revision });
      outbox.drop(linkId, { type: 'SATCHEL_ROUTES' });
      outbox.post(keyring, link, { type: 'SATCHEL_ROUTES', message: { revision, routes } });
    });
  }

  const available = (): Promise<Route[]> => carriers.ownRoutes(carriers.all().map(({ id }) => id));

  const { wake: refresh } = scheduler.add('Announcing routes', async () => {
    const routed = links.all().filter((link) => link.state === 'linked' && link.ourRoutes.length > 0);
    const current = vault.isOpen() && routed.length > 0 ? await available() : [];
    for (const { id } of current.length > 0 ? routed : [])
      if (isRunning())
        await revise(id, (routes) => routes.map((route) => routeOf(current, route.carrier) ?? route));
  });

  return {
    refresh,
    receivers: {
      SATCHEL_ROUTES({ link, message: { revision, routes } }) {
        if (revision <= (link.theirRoutesRevision ?? 0)) return;
        links.change(link.id, { theirRoutes: routes, theirRoutesRevision: revision });
        outbox.flush();
      },
    },
    handlers: {
      'links.carriers': async () => {
        const routes = await available();
        return carriers.all().flatMap(({ id, label }) => (routeOf(routes, id) ? [{ id, label }] : []));
      },
      'links.routes': async ({ linkId }) => {
        const routes = await available();
        const { satchel, ourRoutes, theirRoutes } = links.get(linkId);
        return (satchel ? carriers.all() : []).map(({ id, label }) => ({
          carrierId: id,
          label,
          available: routeOf(routes, id) !== undefined,
          ours: routeOf(ourRoutes, id) !== undefined,
          theirs: routeOf(theirRoutes, id) !== undefined,
        }));
      },
      'links.setRoute': async ({ linkId, carrierId, on }) => {
        const added = on ? await carriers.ownRoutes([carrierId]) : [];
        if (!links.getLinked(linkId).satchel)
          throw new AppError('not-a-satchel', msg('links.error.routeNeedsSatchel'));
        if (on && added.length === 0) throw new AppError('carrier-off', msg('links.error.networkOff'));
        await revise(linkId, (routes) => [
          ...routes.filter(({ carrier }) => carrier !== carrierId),
          ...added,
        ]);
      },
    },
  };
}
