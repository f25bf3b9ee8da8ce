import { z } from 'zod';
import { call, FilePath, Id, nothing } from './define';

const Password = z.string().max(1024);
/** As typed or pasted: any case, spacing, numbering or punctuation. */
const TypedWords = z.string().max(4096);
/** Consent to set aside the wallet that the profile has. Without it such a call fails with `would-replace`. */
const replace = z.boolean().default(false);
/** 0 is never. */
const AutoLockMinutes = z.number().int().min(0).max(1440);

export const VaultStatus = z.object({
  state: z.enum(['absent', 'damaged', 'locked', 'unlocked']),
  /** While damaged: when the last good copy was made, if there is one. */
  lastGoodAt: z.number().nullable(),
  /** After several wrong passwords: when the next one will be tried. */
  retryAt: z.number().nullable(),
  autoLockMinutes: AutoLockMinutes,
  backedUpAt: z.number().nullable(),
});
export type VaultStatus = z.infer<typeof VaultStatus>;

export const NewWords = z.object({
  draftId: Id,
  words: z.array(z.string()),
  /** The positions, from 1, of the words that `vault.create` wants back. */
  asked: z.array(z.number()),
});
export type NewWords = z.infer<typeof NewWords>;

export const vaultCalls = {
  'vault.status': call(nothing, VaultStatus),
  /** Words for a wallet that does not exist until `vault.create`. */
  'vault.newWords': call(nothing, NewWords),
  'vault.create': call(
    z.object({ draftId: Id, answers: z.array(z.string().max(64)).max(24), password: Password, replace }),
    nothing,
  ),
  /** With the words of the profile's own wallet, this only sets a new password. */
  'vault.restoreWords': call(z.object({ words: TypedWords, password: Password, replace }), nothing),
  'vault.useLastGoodCopy': call(nothing, nothing),
  'vault.unlock': call(z.object({ password: Password }), nothing),
  /** So that a dialog can refuse a wrong password before it asks anything else. */
  'vault.checkPassword': call(z.object({ password: Password }), nothing),
  'vault.lock': call(nothing, nothing),
  /** The user is at the window: put off the auto-lock. */
  'vault.touch': call(nothing, nothing),
  'vault.setAutoLock': call(z.object({ minutes: AutoLockMinutes }), nothing, { guarded: true }),
  'vault.changePassword': call(z.object({ password: Password, newPassword: Password }), nothing),
  'vault.revealWords': call(z.object({ password: Password }), z.array(z.string()), { guarded: true }),
  'vault.backUp': call(z.object({ path: FilePath, password: Password }), nothing, { guarded: true }),
  /** `password` is the one that the wallet had when the backup was made. */
  'vault.restoreBackup': call(z.object({ path: FilePath, password: Password, replace }), nothing),
};

export const vaultEvents = { 'vault.changed': nothing };
