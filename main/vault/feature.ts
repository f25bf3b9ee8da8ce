import pLimit from 'p-limit';
import type { vaultCalls, VaultStatus } from '../../shared/contract/vault';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import { createKeyHolder } from './key-holder';
import type { WalletSecrets } from './wallet-secrets';
import { createPasswordAttempts } from './password-attempts';
import { createSecretAccess } from './secret-access';
import { createSetup } from './setup';
import type { Vault } from './vault';
import { openVaultFile } from './vault-file';
import { openRecord } from './vault-record';
import { VaultSettings } from './vault-settings';
import { createWalletData } from './backup/wallet-data';
import { createWordDrafts } from './word-drafts';

export type { Vault };

const DAMAGED_ALERT = { kind: 'vault-damaged', subject: 'vault' };

export function createVault(context: Context): Vault & Feature<typeof vaultCalls> {
  const { events, alerts, log } = context;
  const changed = (): void => events.emit('vault.changed');
  const settings = context.settings.section('vault', VaultSettings);
  const file = openVaultFile(context.profileDir);
  const data = createWalletData(context);
  const drafts = createWordDrafts();
  const attempts = createPasswordAttempts(settings, changed);
  const holder = createKeyHolder({
    idleLimitMs: () => settings.get().autoLockMinutes * 60_000,
    onLockChange: changed,
    log,
  });
  const setup = createSetup(context, { file, holder, data, settings });
  // Whatever checks a password or rewrites the wallet goes one at a time.
  const inTurn = pLimit(1);

  const checkPassword = (password: string): Promise<WalletSecrets> =>
    attempts.attempt(() => openRecord(file.read(), password));

  function status(): VaultStatus {
    const condition = file.condition();
    const closedState = condition === 'present' ? 'locked' : condition;
    const { autoLockMinutes, backedUpAt } = settings.get();
    return {
      state: holder.isUnlocked() && condition === 'present' ? 'unlocked' : closedState,
      lastGoodAt: condition === 'damaged' ? (file.lastGood()?.savedAt ?? null) : null,
      retryAt: attempts.retryAt(),
      autoLockMinutes,
      backedUpAt,
    };
  }

  /** Mends what a crash or a lost settings file left out of date. A full disk must not keep the owner out. */
  function mendSpares({ walletId }: WalletSecrets): void {
    try {
      file.refreshCopy();
      if (settings.get().walletId !== walletId) settings.update({ walletId });
    } catch (error) {
      log.warn('The vault’s spare copy could not be written', error);
    }
  }

  const settingUp = (work: () => void | Promise<void>): Promise<void> =>
    inTurn(async () => {
      try {
        await work();
        drafts.forget();
        attempts.forgive();
        alerts.clear(DAMAGED_ALERT.kind, DAMAGED_ALERT.subject);
      } finally {
        changed();
      }
    });

  return {
    ...createSecretAccess(holder, file),
    exists: () => file.condition() !== 'absent',
    isOpen: () => holder.current() !== undefined,
    onChange: holder.onChange,
    includeInBackup: data.include,
    requireOfNewSeeds: drafts.require,
    restoredAt: () => settings.get().restoredAt ?? undefined,
    async withPassword(password, run) {
      const giveBack = await inTurn(async () => holder.borrow(await checkPassword(password)));
      try {
        return await run();
      } finally {
        giveBack();
      }
    },
    start() {
      if (file.condition() === 'damaged')
        alerts.raise({
          ...DAMAGED_ALERT,
          title: msg('vault.damagedAlert.title'),
          detail: msg('vault.damagedAlert.detail'),
        });
    },
    close: () => inTurn(() => holder.dispose()),
    handlers: {
      'vault.status': status,
      'vault.newWords': () => drafts.begin(),
      'vault.create': ({ draftId, answers, ...consent }) =>
        settingUp(async () => setup.fromWords(await drafts.check(draftId, answers), 'new', consent)),
      'vault.restoreWords': ({ words, ...consent }) =>
        settingUp(async () => {
          const { readRecoveryWords } = await import('./recovery-words');
          await setup.fromWords(readRecoveryWords(words), 'restored', consent);
        }),
      'vault.restoreBackup': ({ path, ...consent }) => settingUp(() => setup.fromBackup(path, consent)),
      'vault.useLastGoodCopy': () =>
        settingUp(() => {
          const copy = file.condition() === 'damaged' ? file.lastGood() : undefined;
          if (!copy) throw new AppError('no-good-copy', msg('vault.error.nothingToRecover'));
          file.write(copy.record);
        }),
      'vault.unlock': ({ password }) =>
        inTurn(async () => {
          const keys = await checkPassword(password);
          holder.unlock(keys);
          mendSpares(keys);
        }),
      'vault.checkPassword': ({ password }) => inTurn(async () => void (await checkPassword(password))),
      'vault.lock': () => holder.lock(),
      'vault.touch': () => holder.touch(),
      'vault.setAutoLock': ({ minutes }) => {
        holder.touch();
        if (!holder.current()) throw new AppError('locked', msg('vault.error.unlockToChangeLock'));
        settings.update({ autoLockMinutes: minutes });
        holder.touch();
        changed();
      },
      'vault.changePassword': ({ password, newPassword }) =>
        inTurn(async () => setup.setPassword(await checkPassword(password), newPassword)),
      'vault.revealWords': ({ password }) =>
        inTurn(async () => (await checkPassword(password)).words.split(' ')),
      'vault.backUp': ({ path, password }) =>
        inTurn(async () => {
          await setup.backUp(path, await checkPassword(password));
          changed();
        }),
    },
  };
}
