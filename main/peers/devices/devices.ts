import type { DeviceKind, DeviceView } from '../../../shared/contract/peers';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { FoundDevice } from '../sharing-protocol';
import { createKnownDevices, type KnownDevice } from './known-devices';
import { cleanLabel, nameKey, tagOf } from './names';

const MAX_NEAR_PER_KIND = 256;

/** `port` is where a Satchel listens. */
type NearDevice = FoundDevice & { kind: DeviceKind; port?: number };

/** The devices that are near, of every protocol, joined with what is remembered of them. */
export interface Devices {
  found(device: NearDevice): void;
  lost(id: string): void;
  loseAll(kind: DeviceKind): void;
  list(): DeviceView[];
  view(id: string): DeviceView | undefined;
  require(id: string): DeviceView;
  known(id: string): KnownDevice | undefined;
  allKnown(): KnownDevice[];
  remember(id: string, changes?: Partial<KnownDevice>): void;
  forget(id: string): void;
}

export function createDevices({ db, events }: Pick<Context, 'db' | 'events'>): Devices {
  const stored = createKnownDevices(db);
  const near = new Map<string, NearDevice>();
  const changed = (): void => events.emit('peers.changed');
  const noSuchDevice = (): AppError => new AppError('unknown-device', msg('sharing.error.noSuchDevice'));

  /** Returns a function that says whether a device known for longer, or verified, has this one's name. */
  function findNamesakes(allKnown: KnownDevice[]): (device: KnownDevice) => boolean {
    const named = allKnown.map((other) => ({
      other,
      keys: [other.name, other.alias ?? other.name].map(nameKey),
    }));
    return (device) => {
      const key = nameKey(device.alias ?? device.name);
      return named.some(
        ({ other, keys }) =>
          other.id !== device.id &&
          other.kind === 'satchel' &&
          !other.blocked &&
          (other.verified || other.knownSince < device.knownSince) &&
          keys.includes(key),
      );
    };
  }

  function merged(id: string, known: KnownDevice | undefined): KnownDevice | undefined {
    const here = near.get(id);
    if (!here) return known;
    const { kind, form, name, address, port } = here;
    const fresh = { alias: null, verified: false, autoAccept: false, blocked: false, added: false };
    // What the user typed may be a name, which outlasts any address.
    const location = known?.added
      ? { host: known.host, port: known.port }
      : { host: address, port: port ?? null };
    return { ...fresh, knownSince: Infinity, ...known, id, kind, form, name, ...location };
  }

  function toView(device: KnownDevice, hasNamesake: (device: KnownDevice) => boolean): DeviceView {
    const { id, kind, form, verified, autoAccept, blocked } = device;
    const here = blocked ? undefined : near.get(id);
    return {
      id,
      kind,
      form,
      verified,
      autoAccept,
      blocked,
      name: device.alias ?? device.name,
      tag: tagOf(id),
      known: Number.isFinite(device.knownSince),
      near: here !== undefined,
      address: here?.address ?? null,
      takes: here?.takes ?? [],
      keyChanged: !verified && hasNamesake(device),
    };
  }

  function view(id: string): DeviceView | undefined {
    const device = merged(id, stored.get(id));
    return device && toView(device, findNamesakes(stored.all()));
  }

  function remember(id: string, changes: Partial<KnownDevice> = {}): void {
    const known = stored.get(id);
    const device = merged(id, known);
    if (!device) throw noSuchDevice();
    const next = { ...device, knownSince: known?.knownSince ?? Date.now(), ...changes };
    if (known && Object.entries(next).every(([field, value]) => known[field as keyof KnownDevice] === value))
      return;
    stored.save(next);
    changed();
  }

  return {
    view,
    remember,
    known: (id) => stored.get(id),
    allKnown: () => stored.all(),
    found(found) {
      const device = { ...found, name: cleanLabel(found.name) || t('sharing.unnamed') };
      const before = near.get(device.id);
      if (JSON.stringify(before) === JSON.stringify(device)) return;
      if (
        !before &&
        [...near.values()].filter(({ kind }) => kind === device.kind).length >= MAX_NEAR_PER_KIND
      )
        return;
      near.set(device.id, device);
      // Only a Satchel has proved that the id is its own.
      if (!before && device.kind === 'satchel' && stored.get(device.id)) remember(device.id);
      changed();
    },
    lost: (id) => near.delete(id) && changed(),
    loseAll(kind) {
      for (const device of near.values()) if (device.kind === kind) near.delete(device.id);
      changed();
    },
    list() {
      const allKnown = stored.all();
      const known = new Map(allKnown.map((device) => [device.id, device]));
      const hasNamesake = findNamesakes(allKnown);
      const isDouble = (id: string): boolean => {
        const twin = near.get(id)?.sameAs;
        return twin !== undefined && (near.has(twin) || known.get(twin)?.blocked === true);
      };
      return [...new Set([...near.keys(), ...known.keys()])]
        .flatMap((id) => (isDouble(id) ? [] : (merged(id, known.get(id)) ?? [])))
        .map((device) => toView(device, hasNamesake))
        .sort(
          (a, b) =>
            Number(b.near) - Number(a.near) || a.name.localeCompare(b.name) || a.id.localeCompare(b.id),
        );
    },
    require(id) {
      const device = view(id);
      if (!device) throw noSuchDevice();
      return device;
    },
    forget(id) {
      stored.remove(id);
      changed();
    },
  };
}
