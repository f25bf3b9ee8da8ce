import type { Handlers } from '../../../shared/contract/define';
import type { obyteCalls } from '../../../shared/contract/obyte';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Ledgers } from '../../ledgers/feature';
import type { HubTarget } from './hub/raw-calls';
import { MAINNET, NETWORKS, obyteNetwork, parseHubUrl } from './networks';
import type { TrustedWitnesses } from './trusted-witnesses';

/** What `satchel obyte` calls. */
export function createCommandCalls(
  ledgers: Pick<Ledgers, 'isOn' | 'endpoints'>,
  trusted: TrustedWitnesses,
): Handlers<typeof obyteCalls> {
  function targetOf({
    networkId,
    hub,
    timeoutSeconds,
  }: {
    networkId?: string;
    hub?: string;
    timeoutSeconds?: number;
  }): HubTarget {
    const named = hub === undefined ? undefined : parseHubUrl(hub);
    const network = networkId
      ? obyteNetwork(networkId)
      : (NETWORKS.find((each) => each.hub === named) ?? MAINNET);
    const url = named ?? (ledgers.isOn(network.id) ? ledgers.endpoints(network.id)[0] : undefined);
    if (!url) throw new AppError('network-off', msg('obyte.error.turnedOff', { network: network.name }));
    return { url, network, timeoutMs: timeoutSeconds && timeoutSeconds * 1000 };
  }

  return {
    'obyte.request': async (input) => {
      const { rawRequest } = await import('./hub/raw-calls');
      return { response: (await rawRequest(targetOf(input), input)) ?? null };
    },
    'obyte.history': async ({ address, witnesses: given, ...input }) => {
      const { provenHistory } = await import('./hub/raw-calls');
      const target = targetOf(input);
      // A hub that the profile does not use may serve a private network, of which we know no witnesses.
      const isUsual = [target.network.hub, ...ledgers.endpoints(target.network.id)].includes(target.url);
      const witnesses = given ?? (isUsual ? trusted.on(target.network) : undefined);
      const units = await provenHistory(target, { address: address.trim(), witnesses });
      return { units, witnessesFrom: given ? 'given' : isUsual ? 'trusted' : 'hub' };
    },
    'obyte.proveInclusion': async ({ units, ...input }) =>
      (await import('./hub/raw-calls')).proveInclusion(targetOf(input), units),
  };
}
