import { z } from 'zod';
import type { SettingsSection } from '../storage/settings';

const Moment = z.number().nullable().catch(null);

export const VaultSettings = z.object({
  autoLockMinutes: z.number().int().min(0).max(1440).catch(15),
  /** Whose rows the database holds, for when the vault's file can no longer say. */
  walletId: z.string().nullable().catch(null),
  restoredAt: Moment,
  backedUpAt: Moment,
  wrongPasswords: z.number().int().min(0).catch(0),
  lastWrongAt: Moment,
});

export type VaultSettingsSection = SettingsSection<z.infer<typeof VaultSettings>>;
