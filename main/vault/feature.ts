import type { vaultCalls } from '../../shared/contract/vault';
import { AppError } from '../../shared/errors';
import type { Context, Feature } from '../context';

export interface Vault extends Feature<typeof vaultCalls> {
  /** Checks the password, and has the vault open while `run` lasts. */
  withPassword: <Result>(password: string, run: () => Promise<Result>) => Promise<Result>;
}

export function createVault(_context: Context): Vault {
  return {
    handlers: {},
    withPassword: () => Promise.reject(new AppError('no-wallet', 'There is no wallet yet.')),
  };
}
