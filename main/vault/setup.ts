import { join, resolve, sep } from 'node:path';
import { AppError, errorCode } from '../../shared/errors';
import { MIN_PASSWORD_LENGTH } from '../../shared/passwords';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import { fs, removeTree } from '../support/files';
import { readBackup, writeBackup } from './backup/backup-file';
import { runInThread } from './backup/database-thread';
import type { KeyHolder } from './key-holder';
import { secretsFromWords, type WalletSecrets } from './wallet-secrets';
import type { VaultFile } from './vault-file';
import { openSecrets, sealRecord, sealSecrets, type VaultRecord } from './vault-record';
import type { VaultSettingsSection } from './vault-settings';
import type { Replacement, SavedData, WalletData } from './backup/wallet-data';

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

interface Uses {
  file: VaultFile;
  holder: KeyHolder;
  data: WalletData;
  settings: VaultSettingsSection;
}

function sealWithNewPassword(keys: WalletSecrets, password: string): Promise<VaultRecord> {
  if ([...password].length < MIN_PASSWORD_LENGTH)
    throw new AppError('weak-password', msg('vault.error.passwordTooShort', { min: MIN_PASSWORD_LENGTH }));
  return sealRecord(keys, password);
}

/** A backup may be from an earlier release: bring its tables up to today's. */
async function upgrade(path: string): Promise<void> {
  try {
    await runInThread({ kind: 'migrate', path });
  } catch (cause) {
    throw errorCode(cause) === 'profile-too-new'
      ? new AppError('backup-too-new', msg('vault.error.newerBackupRecords'))
      : new AppError('backup-damaged', msg('vault.error.badBackupRecords'), { cause });
  }
}

export function createSetup(
  { profileDir, alerts }: Pick<Context, 'profileDir' | 'alerts'>,
  { file, holder, data, settings }: Uses,
): Setup {
  const presentWalletId = (): string | null => file.best()?.walletId ?? settings.get().walletId;

  async function withScratchFolder(use: (scratch: string) => Promise<void>): Promise<void> {
    // One fixed name, so that the next run clears what a crash left.
    const folder = join(profileDir, 'backup-scratch');
    await removeTree(folder);
    fs.mkdirSync(folder, { mode: 0o700 });
    try {
      await use(folder);
    } finally {
      await removeTree(folder);
    }
  }

  /** The same wallet never loses a key that it has here, whatever `record` comes from. */
  function withPresentSecrets(keys: WalletSecrets, record: VaultRecord): VaultRecord {
    const present = file.best();
    if (present?.walletId !== keys.walletId) return record;
    const secrets = new Map([...openSecrets(keys, record), ...openSecrets(keys, present)]);
    return { ...record, secrets: sealSecrets(keys, secrets) };
  }

  function setAsidePresentWallet(replacement: Replacement): void {
    holder.drop();
    const folder = replacement.setAside(file.paths());
    alerts.notice(msg('vault.setAside.title'), msg('vault.setAside.detail', { folder }));
  }

  /** No keys are on disk meanwhile, so that a crash leaves no wallet on top of another's records. */
  function replaceRecords(replacement: Replacement, saved: SavedData | undefined): void {
    const { walletId } = settings.get();
    const present = file.best();
    settings.update({ walletId: IN_BETWEEN });
    file.remove();
    try {
      replacement.replaceRows();
    } catch (error) {
      // The database could not be opened again, so whose rows it holds is not known.
      if (errorCode(error) === 'database-unreadable') throw error;
      if (present) file.write(present);
      settings.update({ walletId });
      throw error;
    }
    data.finishRestore(saved?.settings ?? {});
  }

  async function install(
    scratch: string,
    keys: WalletSecrets,
    given: VaultRecord,
    how: { replace: boolean; restored: boolean; saved?: SavedData },
  ): Promise<void> {
    const isOccupied = presentWalletId() !== null || file.condition() !== 'absent';
    if (isOccupied && !how.replace) throw new AppError('would-replace', msg('vault.error.wouldReplace'));
    const replacement =
      isOccupied || how.saved ? await data.prepareReplacement(scratch, how.saved?.databasePath) : undefined;
    // Nothing waits from here on, so that no feature sees one wallet's keys with another's records.
    const record = withPresentSecrets(keys, given);
    if (replacement && isOccupied) setAsidePresentWallet(replacement);
    if (replacement) replaceRecords(replacement, how.saved);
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
        return withScratchFolder((scratch) =>
          install(scratch, keys, record, { replace, restored: origin === 'restored' }),
        );
      file.write(withPresentSecrets(keys, record));
      holder.unlock(keys);
    },
    fromBackup: (path, { password, replace }) =>
      withScratchFolder(async (scratch) => {
        const backup = await readBackup(path, password, join(scratch, 'saved.db'));
        await upgrade(backup.databasePath);
        await install(scratch, backup.keys, backup.record, { replace, restored: true, saved: backup });
      }),
    async setPassword(keys, password) {
      file.write(withPresentSecrets(keys, await sealWithNewPassword(keys, password)));
    },
    backUp: (path, keys) =>
      withScratchFolder(async (scratch) => {
        if (resolve(path).startsWith(resolve(profileDir) + sep))
          throw new AppError('bad-backup-path', msg('vault.error.backupInProfile'));
        const saved = await data.snapshot(scratch);
        // Read last, so that the backup has the key of every account that it holds.
        await writeBackup(path, { ...saved, keys, record: file.read() });
        settings.update({ backedUpAt: Date.now() });
      }),
  };
}
