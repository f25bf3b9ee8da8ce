import pLimit from 'p-limit';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { Account } from '../../../ledgers/ledger';
import { pace } from '../../../support/pace';
import type { Keychain } from '../../../vault/keychain';
import type { Vault } from '../../../vault/vault';
import { singleKeyDefinition } from '../codec/address';
import { satisfies } from '../codec/definition';
import { outputsOf } from '../codec/payments';
import type { CheckedUnit } from '../codec/proof';
import { badProof, hashToSign } from '../codec/unit';
import { isRefusal } from '../hub/refusal';
import type { LightClient } from '../light-client';
import type { ObyteNetwork } from '../networks';
import type { ProfileStore } from '../posts/profile-store';
import { addressesUnder, readAccount } from './account-keys';
import { openUnitStore, type OwnAddress, type UnitStore } from './unit-store';

/** The official wallet looks this far past the last address, or account, that was used. */
const GAP = 20;
const MAX_LIST = 2000;
const MAX_ACCOUNTS = 200;
const UNITS_PER_WRITE = 50;
/** A hub tells us of news, so this only bounds the harm of a push that was lost. */
const FRESH_MS = 10 * 60_000;
/** A hub announces that a unit is stable a little before it can prove it, and then says no more. */
const FRESH_WHILE_PENDING_MS = 3000;

/** Keeps each account's units up to date with what its hub can prove. */
export interface HistorySync {
  sync: (account: Account, options?: { force?: boolean }) => Promise<UnitStore>;
  usedAccounts: () => Promise<number[]>;
}

const positionsBelow = (count: number): number[] => [...Array(count).keys()];

/** Each address takes some milliseconds to derive. */
async function deriveAll(
  addressAt: (position: number) => OwnAddress,
  positions: number[],
): Promise<OwnAddress[]> {
  const addresses: OwnAddress[] = [];
  for (const position of positions) {
    await pace();
    addresses.push(addressAt(position));
  }
  return addresses;
}

interface Uses {
  network: ObyteNetwork;
  vault: Keychain & Pick<Vault, 'isOpen'>;
  client: LightClient;
  profiles: Pick<ProfileStore, 'markPosted'>;
}

export function createHistorySync(
  { db, events }: Pick<Context, 'db' | 'events'>,
  { network, vault, client, profiles }: Uses,
): HistorySync {
  const inTurn = pLimit(1);
  const lastSyncs = new Map<string, { generation: number; freshUntil: number; fromIndex: number }>();

  async function extendAddresses(store: UnitStore, account: number | undefined): Promise<void> {
    for (const chain of [0, 1]) {
      if (account === undefined || !vault.isOpen()) return;
      const known = store.addresses().filter((address) => address.chain === chain);
      const wanted = Math.min(known.findLastIndex(({ used }) => used) + 1 + GAP, MAX_LIST / 2);
      if (known.length >= wanted) continue;
      const missing = positionsBelow(wanted).filter((position) => !known[position]?.pubkey);
      const added = await deriveAll(addressesUnder(vault, account, chain), missing);
      client.assertOpen();
      store.addAddresses(added);
    }
  }

  /** A pending unit is only the hub's word, but one that claims to be ours must at least bear our signature. */
  function checkOwnSignatures(store: UnitStore, units: CheckedUnit[]): void {
    const pubkeys = new Map(store.addresses().map(({ address, pubkey }) => [address, pubkey]));
    for (const { unit } of units.filter(({ state }) => state === 'pending')) {
      for (const { address, authentifiers } of store.stateOf(unit.unit) === 'pending' ? [] : unit.authors) {
        const pubkey = pubkeys.get(address);
        if (pubkey && !satisfies(singleKeyDefinition(pubkey), authentifiers, hashToSign(unit)))
          throw badProof(msg('obyte.proofFault.unsignedPayment'));
      }
    }
  }

  async function record(store: UnitStore, units: CheckedUnit[]): Promise<void> {
    checkOwnSignatures(store, units);
    // Oldest first, so that a crash in between leaves no gap below what is stored.
    for (let end = units.length; end > 0; end -= UNITS_PER_WRITE) {
      const batch = units.slice(Math.max(end - UNITS_PER_WRITE, 0), end);
      // In one step: a final unit is not fetched again, so its profile would stay unposted after a crash in between.
      const changed = db.transaction(() => {
        profiles.markPosted(batch);
        return store.record(batch);
      });
      if (changed) events.emit('posts.changed');
      await pace();
      client.assertOpen();
    }
  }

  /** Asks for less at a time where the whole is more than a hub will prove at once. */
  async function historyOf(addresses: string[], since: object): Promise<CheckedUnit[]> {
    try {
      const units = await client.history({ addresses, ...since });
      // A voided unit that is not yet proven so says nothing at all.
      return units.filter(({ unit, state }) => unit.messages !== undefined || state === 'void');
    } catch (error) {
      if (!isRefusal(error, /too large/) || addresses.length === 1) throw error;
      const half = addresses.length >> 1;
      const units = [
        ...(await historyOf(addresses.slice(0, half), since)),
        ...(await historyOf(addresses.slice(half), since)),
      ];
      const indexOf = ({ unit }: CheckedUnit): number => unit.main_chain_index ?? Number.MAX_SAFE_INTEGER;
      return units.sort((a, b) => indexOf(b) - indexOf(a));
    }
  }

  async function update(store: UnitStore, account: number | undefined, fromIndex: number): Promise<void> {
    const shown = new Set<string>();
    async function fetch(addresses: string[], since: object): Promise<void> {
      const units = await historyOf(addresses, since);
      await record(store, units);
      for (const { unit } of units) shown.add(unit.unit);
    }
    const withScanned = (wanted: number): string[] =>
      store
        .addresses()
        .filter(({ scanned }) => scanned === wanted)
        .map(({ address }) => address);

    const scanned = withScanned(1);
    const known = store.finalUnits({ fromIndex, limit: MAX_LIST });
    const lowest = known.length === MAX_LIST ? known.at(-1)?.index : fromIndex;
    const since =
      known.length > 0 ? { known_stable_units: known.map(({ unit }) => unit), min_mci: lowest } : {};
    if (scanned.length > 0) await fetch(scanned, since);
    for (;;) {
      await extendAddresses(store, account);
      const fresh = withScanned(0);
      if (fresh.length === 0) break;
      await fetch(fresh, {});
      store.markScanned(fresh);
    }
    if (store.dropPendingExcept(shown)) events.emit('posts.changed');
  }

  async function sync(account: Account, force: boolean): Promise<UnitStore> {
    const { index, main } = readAccount(account);
    const generation = client.generation();
    client.assertOpen();
    const store = openUnitStore(db, network.id, main);
    const last = lastSyncs.get(store.id);
    if (!force && last?.generation === generation && performance.now() < last.freshUntil) return store;
    // An index is only the hub's word, so the first sync after each start goes back to the beginning.
    await update(store, index, last?.fromIndex ?? 0);
    const [newest] = store.finalUnits({ fromIndex: 0, limit: 1 });
    const freshUntil = performance.now() + (store.hasPending() ? FRESH_WHILE_PENDING_MS : FRESH_MS);
    lastSyncs.set(store.id, { generation, freshUntil, fromIndex: newest?.index ?? 0 });
    return store;
  }

  async function isUsed(account: number): Promise<boolean> {
    const derived = await deriveAll(addressesUnder(vault, account, 0), positionsBelow(GAP));
    const addresses = derived.map(({ address }) => address);
    try {
      const units = await client.history({ addresses });
      return units.some(({ unit }) => outputsOf(unit).some(({ address }) => addresses.includes(address)));
    } catch (error) {
      if (isRefusal(error, /too large/)) return true;
      throw error;
    }
  }

  return {
    sync: (account, { force = false } = {}) => inTurn(() => sync(account, force)),
    async usedAccounts() {
      const used: number[] = [];
      for (let account = 0; account <= (used.at(-1) ?? 0) + GAP; account++) {
        if (await isUsed(account)) used.push(account);
        if (used.length > MAX_ACCOUNTS) throw new AppError('bad-reply', msg('obyte.error.tooManyAccounts'));
      }
      return used;
    },
  };
}
