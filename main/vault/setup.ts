import { join, resolve, sep } from 'node:path';
import { AppError, errorCode } from '../../shared/errors';
import { MIN_PASSWORD_LENGTH } from '../../shared/passwords';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import { openDatabase } from '../storage/database';
import { migrations } from '../storage/migrations';
import { fs, removeTreeSync } from '../support/files';
import { readBackup, writeBackup } from './backup/backup-file';
import type { KeyHolder } from './key-holder';
import { secretsFromWords, type WalletSecrets } from './wallet-secrets';
import type { VaultFile } from './vault-file';
import { openSecrets, sealRecord, sealSecrets, type VaultRecord } from './vault-record';
import type { VaultSettingsSection } from './vault-settings';
import type { SavedData, WalletData } from './backup/wallet-data';

/** Stands for the wallet's id while its records are being replaced, and matches no wallet. */
const IN_BETWEEN = 'in-between';

interface Consent {
  password: string;
  replace: boolean;
}

/** The ways in which a wallet comes into a profile, gets a new password, or leaves in a backup. */
export interface Setup {
  fromWords(words: string, origin: 'new' | 'restored', consent: Consent): Promise<void>;
  fromBackup(path: string, consent: Consent): Promise<void>;
  setPassword(keys: WalletSecrets, password: string): Promise<void>;
  backUp(path: string, keys: WalletSecrets): Promise<void>;
}

interface SetupParts {
  file: VaultFile;
  holder: KeyHolder;
  data: WalletData;
  settings: VaultSettingsSection;
}

function sealWithNewPassword(keys: WalletSecrets, password: string): Promise<VaultRecord> {
  if ([...password].length < MIN_PASSWORD_LENGTH)
    throw new AppError(
      'weak-password',
      msg('vault.error.passwordTooShort', { minCharacters: MIN_PASSWORD_LENGTH }),
    );
  return sealRecord(keys, password);
}

/** A backup may be from an earlier release: bring its tables up to today's. */
function upgrade(databasePath: string): void {
  try {
    openDatabase(databasePath, migrations).close();
  } catch (cause) {
    throw errorCode(cause) === 'profile-too-new'
      ? new AppError('backup-too-new', msg('vault.error.newerBackupRecords'))
      : new AppError('backup-damaged', msg('vault.error.badBackupRecords'), { cause });
  }
}

export function createSetup(
  { profileDir, alerts }: Context,
  { file, holder, data, settings }: SetupParts,
): Setup {
  const presentWalletId = (): string | null => file.best()?.walletId ?? settings.get().walletId;

  async function withScratchDatabase(use: (path: string) => Promise<void>): Promise<void> {
    // One fixed name, so that the next run clears what a crash left.
    const folder = join(profileDir, 'backup-scratch');
    removeTreeSync(folder);
    fs.mkdirSync(folder, { mode: 0o700 });
    try {
      await use(join(folder, 'satchel.db'));
    } finally {
      removeTreeSync(folder);
    }
  }

  /** The same wallet never loses a key that it has here, whatever `record` comes from. */
  function withPresentSecrets(keys: WalletSecrets, record: VaultRecord): VaultRecord {
    const present = file.best();
    if (present?.walletId !== keys.walletId) return record;
    const secrets = new Map([...openSecrets(keys, record), ...openSecrets(keys, present)]);
    return { ...record, secrets: sealSecrets(keys, secrets) };
  }

  function setAsidePresentWallet(): void {
    holder.drop();
    const folder = data.setAside(file.paths());
    alerts.notice(msg('vault.setAside.title'), msg('vault.setAside.detail', { folder }));
  }

  /** No keys are on disk meanwhile, so that a crash leaves no wallet on top of another's records. */
  function replaceRecords(saved: SavedData | undefined): void {
    const { walletId } = settings.get();
    const present = file.best();
    settings.update({ walletId: IN_BETWEEN });
    file.remove();
    try {
      data.replaceRows(saved?.databasePath);
    } catch (error) {
      if (present) file.write(present);
      settings.update({ walletId });
      throw error;
    }
    data.finishRestore(saved?.settings ?? {});
  }

  function install(
    keys: WalletSecrets,
    given: VaultRecord,
    how: { replace: boolean; restored: boolean; saved?: SavedData },
  ): void {
    const record = withPresentSecrets(keys, given);
    const isOccupied = presentWalletId() !== null || file.condition() !== 'absent';
    if (isOccupied && !how.replace) throw new AppError('would-replace', msg('vault.error.wouldReplace'));
    if (isOccupied) setAsidePresentWallet();
    if (isOccupied || how.saved) replaceRecords(how.saved);
    settings.update({ restoredAt: how.restored ? Date.now() : null, backedUpAt: null });
    file.write(record);
    settings.update({ walletId: keys.walletId });
    holder.unlock(keys);
  }

  return {
    async fromWords(words, origin, { password, replace }) {
      const keys = await secretsFromWords(words);
      const record = await sealWithNewPassword(keys, password);
      if (presentWalletId() !== keys.walletId)
        return install(keys, record, { replace, restored: origin === 'restored' });
      file.write(withPresentSecrets(keys, record));
      holder.unlock(keys);
    },
    fromBackup: (path, { password, replace }) =>
      withScratchDatabase(async (databasePath) => {
        const backup = await readBackup(path, password, databasePath);
        upgrade(databasePath);
        install(backup.keys, backup.record, { replace, restored: true, saved: backup });
      }),
    async setPassword(keys, password) {
      file.write(withPresentSecrets(keys, await sealWithNewPassword(keys, password)));
    },
    backUp: (path, keys) =>
      withScratchDatabase(async (databasePath) => {
        if (resolve(path).startsWith(resolve(profileDir) + sep))
          throw new AppError('bad-backup-path', msg('vault.error.backupInProfile'));
        await writeBackup(path, {
          keys,
          record: file.read(),
          databasePath,
          settings: data.snapshot(databasePath),
        });
        settings.update({ backedUpAt: Date.now() });
      }),
  };
}
