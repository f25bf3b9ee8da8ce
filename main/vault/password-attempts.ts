import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { VaultSettingsSection } from './vault-settings';

const FREE_ATTEMPTS = 5;
const FIRST_WAIT_MS = 5000;
const LONGEST_WAIT_MS = 300_000;

export interface PasswordAttempts {
  retryAt(): number | null;
  /** `open` gives nothing for a wrong password. Run one at a time, or guesses could race the count. */
  attempt<Opened>(open: () => Promise<Opened | undefined>): Promise<Opened>;
  forgive(): void;
}

/** Makes guessing at the keyboard slow. The count is stored, so a restart does not clear it. */
export function createPasswordAttempts(
  settings: VaultSettingsSection,
  onChange: () => void,
): PasswordAttempts {
  function retryAt(): number | null {
    const { wrongPasswords, lastWrongAt } = settings.get();
    // A clock that was set back must not shut the owner out until it catches up.
    if (wrongPasswords < FREE_ATTEMPTS || lastWrongAt === null || lastWrongAt > Date.now()) return null;
    const at = lastWrongAt + Math.min(FIRST_WAIT_MS * 2 ** (wrongPasswords - FREE_ATTEMPTS), LONGEST_WAIT_MS);
    return at > Date.now() ? at : null;
  }

  function forgive(): void {
    if (settings.get().wrongPasswords > 0) settings.update({ wrongPasswords: 0, lastWrongAt: null });
  }

  return {
    retryAt,
    forgive,
    async attempt(open) {
      const at = retryAt();
      if (at !== null) {
        const seconds = Math.ceil((at - Date.now()) / 1000);
        throw new AppError('too-many-attempts', msg('vault.error.tooManyAttempts', { seconds }));
      }
      const opened = await open();
      if (opened !== undefined) {
        forgive();
        return opened;
      }
      settings.update({ wrongPasswords: settings.get().wrongPasswords + 1, lastWrongAt: Date.now() });
      onChange();
      throw new AppError('wrong-password', msg('vault.error.wrongPassword'));
    },
  };
}
