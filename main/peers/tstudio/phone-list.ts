import { createHash } from 'node:crypto';
import type { ProtocolHost } from '../sharing-protocol';
import type { Connection } from './connection';
import { satchelIdOf } from './messages';
import type { Sending } from './sending';

interface Phone {
  address: string;
  /** Only a connection from a phone that waits to import has a `Sending`. */
  connections: Map<Connection, Sending | undefined>;
}

/** The phones that are near: each is listed for as long as it has a connection, in either role. */
export interface PhoneList {
  /** Returns the phone's device id. */
  add(connection: Connection, sending?: Sending): string;
  sendingOf(deviceId: string): Sending | undefined;
}

const FORMS = new Map<string, 'phone' | 'tablet'>([
  ['phone', 'phone'],
  ['tablet', 'tablet'],
]);

export function createPhoneList(host: ProtocolHost): PhoneList {
  const phones = new Map<string, Phone>();

  /** Cloned tablets share an id, and anyone can claim one: a second address never joins the first's entry. */
  function idOf({ identity, address }: Connection): string {
    const id = `tstudio:${createHash('sha256').update(identity.id).digest('hex')}`;
    const isTaken = (phones.get(id)?.address ?? address) !== address && !host.isBlocked(id);
    const apart = `${id}@${address}`;
    return isTaken || phones.has(apart) ? apart : id;
  }

  function sendingOf(deviceId: string): Sending | undefined {
    return [...(phones.get(deviceId)?.connections.values() ?? [])].findLast(Boolean);
  }

  function publish(id: string, { identity, address }: Connection): void {
    host.found({
      id,
      name: identity.name,
      address,
      form: FORMS.get(identity.device) ?? 'computer',
      takes: sendingOf(id) ? ['project', 'files'] : [],
      sameAs: satchelIdOf(identity),
    });
  }

  return {
    sendingOf,
    add(connection, sending) {
      const id = idOf(connection);
      const phone: Phone = phones.get(id) ?? { address: connection.address, connections: new Map() };
      phones.set(id, phone);
      phone.connections.set(connection, sending);
      publish(id, connection);
      connection.closed.addEventListener('abort', () => {
        phone.connections.delete(connection);
        if (phone.connections.size > 0) return publish(id, connection);
        phones.delete(id);
        host.lost(id);
      });
      return id;
    },
  };
}
