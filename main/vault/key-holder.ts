import type { Log } from '../storage/log';
import type { WalletSecrets } from './wallet-secrets';
import { deriveKey } from './sealing';

// Timers stand still while the computer sleeps, so the wall clock is read again this often.
const LONGEST_TIMER_MS = 15_000;

export interface HeldKeys extends WalletSecrets {
  storageKey: Uint8Array;
}

/** The keys in memory: there while the user has unlocked, or while a command that gave the password runs. */
export interface KeyHolder {
  current(): HeldKeys | undefined;
  isUnlocked(): boolean;
  unlock(keys: WalletSecrets): void;
  lock(): void;
  /** Holds the keys, without unlocking, until the returned function is called. */
  borrow(keys: WalletSecrets): () => void;
  /** Drops the keys, even while a command has borrowed them. */
  drop(): void;
  /** Drops the keys and tells no listener: those have closed already. */
  dispose(): void;
  /** Puts off the auto-lock, because the user is active. */
  touch(): void;
  onChange: (listener: (isOpen: boolean) => void) => () => void;
}

interface KeyHolderOptions {
  /** 0 is never. */
  idleLimitMs: () => number;
  onLockChange: () => void;
  log: Log;
}

export function createKeyHolder({ idleLimitMs, onLockChange, log }: KeyHolderOptions): KeyHolder {
  const listeners = new Set<(isOpen: boolean) => void>();
  const borrowers = new Set<symbol>();
  let held: HeldKeys | undefined;
  let unlocked = false;
  let touchedAt = 0;
  let timer: NodeJS.Timeout | undefined;

  function announce(isOpen: boolean): void {
    for (const listener of [...listeners]) {
      try {
        listener(isOpen);
      } catch (error) {
        log.error('A listener of the vault failed', error);
      }
    }
  }

  /** The vault's file may have been swapped for another wallet's while this one was open. */
  function dropIfOther({ walletId }: WalletSecrets): void {
    if (held && held.walletId !== walletId) drop();
  }

  function hold(keys: WalletSecrets): void {
    if (held) return;
    held = { ...keys, seed: Uint8Array.from(keys.seed), storageKey: deriveKey(keys.seed, 'storage') };
    announce(true);
  }

  function releaseIfUnused(): void {
    if (!held || unlocked || borrowers.size > 0) return;
    held.seed.fill(0);
    held.storageKey.fill(0);
    held = undefined;
    announce(false);
  }

  function lock(): void {
    clearTimeout(timer);
    if (unlocked) onLockChange();
    unlocked = false;
    releaseIfUnused();
  }

  function drop(): void {
    borrowers.clear();
    lock();
  }

  // A clock that is set back must not keep the wallet open until it has caught up.
  const idleMsLeft = (): number =>
    idleLimitMs() === 0 ? Infinity : idleLimitMs() - Math.abs(Date.now() - touchedAt);

  function watchIdle(): void {
    clearTimeout(timer);
    const left = idleMsLeft();
    if (left <= 0) lock();
    else if (left !== Infinity) timer = setTimeout(watchIdle, Math.min(left, LONGEST_TIMER_MS)).unref();
  }

  return {
    lock,
    current: () => held,
    isUnlocked: () => unlocked,
    unlock(keys) {
      dropIfOther(keys);
      unlocked = true;
      touchedAt = Date.now();
      watchIdle();
      hold(keys);
      onLockChange();
    },
    borrow(keys) {
      dropIfOther(keys);
      const borrower = Symbol();
      borrowers.add(borrower);
      hold(keys);
      return () => {
        borrowers.delete(borrower);
        releaseIfUnused();
      };
    },
    drop,
    dispose() {
      listeners.clear();
      drop();
    },
    touch() {
      if (!unlocked) return;
      // The first movement after a night's sleep must find the wallet locked, not keep it open.
      if (idleMsLeft() > 0) touchedAt = Date.now();
      watchIdle();
    },
    onChange(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
