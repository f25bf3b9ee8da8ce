import { z } from 'zod';
import type { Context } from '../../context';
import type { Vault } from '../../vault/vault';
import type { ObyteNetwork } from './networks';

const Trusted = z.object({ witnesses: z.record(z.string(), z.array(z.string()).length(12)).catch({}) });

/** The witnesses whose word makes a unit final. Only the user changes them. */
export interface TrustedWitnesses {
  on: (network: ObyteNetwork) => readonly string[];
  replace: (network: ObyteNetwork, witnesses: string[]) => void;
}

export function createTrustedWitnesses(
  { settings }: Pick<Context, 'settings'>,
  vault: Pick<Vault, 'includeInBackup'>,
): TrustedWitnesses {
  const section = settings.section('obyte', Trusted);
  vault.includeInBackup({ settings: { obyte: section } });
  return {
    on: (network) => section.get().witnesses[network.id] ?? network.witnesses,
    replace: (network, witnesses) =>
      section.update({ witnesses: { ...section.get().witnesses, [network.id]: witnesses } }),
  };
}
