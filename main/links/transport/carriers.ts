import type { EnvelopeCarrier, Route } from '../carrier';
import type { Link } from '../link';
import type { Forwarder } from './outbox';

export const routeOf = (routes: Route[], carrierId: string): Route | undefined =>
  routes.find(({ carrier }) => carrier === carrierId);

export interface Carriers {
  add(carrier: EnvelopeCarrier): void;
  all(): EnvelopeCarrier[];
  /** This wallet's routes, for those of the carriers that are turned on. */
  ownRoutes(carrierIds: string[]): Promise<Route[]>;
  /** Only the carriers that both sides have agreed to. */
  forwardersFor(link: Link): Forwarder[];
}

export function createCarriers(): Carriers {
  const carriers: EnvelopeCarrier[] = [];
  return {
    add: (carrier) => carriers.push(carrier),
    all: () => carriers,
    async ownRoutes(carrierIds) {
      const routes: Route[] = [];
      for (const carrier of carriers.filter(({ id }) => carrierIds.includes(id))) {
        const address = await carrier.ownAddress();
        if (address) routes.push({ carrier: carrier.id, address });
      }
      return routes;
    },
    forwardersFor: ({ ourRoutes, theirRoutes }) =>
      carriers.flatMap((carrier) => {
        const theirs = routeOf(theirRoutes, carrier.id);
        return theirs && routeOf(ourRoutes, carrier.id) ? [(wire) => carrier.send(theirs.address, wire)] : [];
      }),
  };
}
