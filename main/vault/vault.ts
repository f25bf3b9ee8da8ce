import type { SettingsSection } from '../storage/settings';
import type { Keychain } from './keychain';

/** What one feature keeps for the wallet. A restore, or a change of wallet, replaces all of it at once. */
export interface BackupPart {
  /** Ordinary tables. Their triggers run as the rows come back, so a search index follows by itself. */
  tables?: string[];
  /** Sections by a name that never changes. */
  settings?: Record<string, SettingsSection<object>>;
  /** Forget whatever was read from those tables and settings. Runs before the vault opens again. */
  afterRestore?: () => void;
}

export type SeedCheck = (keychain: Keychain) => Promise<boolean>;

/**
 * The wallet's secrets. The seed never leaves this folder: others ask for a key by its path or its purpose. The
 * keychain's methods, `secret`, `setSecret`, `seal` and `unseal` throw `no-wallet` or `locked` unless it is open.
 */
export interface Vault extends Keychain {
  /** There is a wallet, open or not. */
  exists(): boolean;
  isOpen(): boolean;
  /** Throws `no-wallet` or `locked`. */
  assertOpen(): void;
  /**
   * Called as the vault opens and as it closes. Drop every derived key on closing: the next wallet may be
   * another.
   */
  onChange(listener: (isOpen: boolean) => void): () => void;
  /** A secret that the recovery words cannot give, such as an imported passphrase or a device key. */
  secret(name: string): string | undefined;
  /** On disk when it returns, and part of every later backup. `undefined` removes it. */
  setSecret(name: string, value: string | undefined): void;
  /** For a BLOB column. The key comes from the seed, so it outlives a change of password and a restore. */
  seal(content: string | Uint8Array): Uint8Array;
  /** Throws `unreadable` for what this wallet did not seal. Text is `.toString()` of the result. */
  unseal(sealed: Uint8Array): Buffer;
  /** Checks the password, and has the vault open while `run` lasts. The window stays locked if it was. */
  withPassword: <Result>(password: string, run: () => Promise<Result>) => Promise<Result>;
  /** Call while the feature is being built. */
  includeInBackup(part: BackupPart): void;
  /** New words are drawn again until their seed passes: for a ledger whose wallets disagree on a few seeds. */
  requireOfNewSeeds(isSuitable: SeedCheck): void;
  /** When this wallet last came from a backup or from its words, in Unix ms: older requests may be paid. */
  restoredAt(): number | undefined;
}
