import { z } from 'zod';
import { OwnChain, type networksCalls, type NetworkData } from '../../shared/contract/networks';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { translate } from '../../shared/messages/translate';
import type { Context, Feature } from '../context';
import type { Vault } from '../vault/vault';
import type { Ledger, Network } from './ledger';

const Choice = z.object({ on: z.boolean().optional(), endpoints: z.array(z.string()).optional() });
const Choices = z.object({
  choices: z.record(z.string(), Choice.catch({})).catch({}),
  own: z.array(OwnChain.nullable().catch(null)).catch([]),
});
const MAX_OWN = 20;

export interface Ledgers extends Feature<typeof networksCalls> {
  register: (network: Network) => void;
  /** Says how a chain that the user describes becomes a network. `make` throws if it may not. */
  registerOwn: (make: (chain: OwnChain) => Network) => void;
  list: () => Network[];
  /** Throws `unknown-network`. */
  network: (networkId: string) => Network;
  view: (networkId: string) => NetworkData;
  /** Practice networks are on from the start, and all others off. `networks.changed` tells of a change. */
  isOn: (networkId: string) => boolean;
  /** Whether the ledger has been opened already, so that using it starts nothing. */
  isOpen: (networkId: string) => boolean;
  endpoints: (networkId: string) => string[];
  /** Throws `network-off`. Ask each time: a change of endpoints replaces the ledger. */
  open: (networkId: string) => Promise<Ledger>;
  /** Hears when a ledger is opened, and whenever it says that it has news. */
  onNews: (listener: (networkId: string) => void) => void;
}

function parseHttpEndpoint(text: string): string {
  if (/^https?:\/\/\S+$/i.test(text) && z.url().safeParse(text).success) return text;
  throw new AppError('bad-endpoint', msg('ledgers.error.badServerAddress'));
}

export function createLedgers(
  context: Context,
  { vault }: { vault: Pick<Vault, 'includeInBackup'> },
): Ledgers {
  const settings = context.settings.section('networks', Choices);
  const networks = new Map<string, Network>();
  let ownIds: string[] = [];
  let makeOwn = (_chain: OwnChain): Network => {
    throw new AppError('not-supported', msg('ledgers.error.cannotAdd'));
  };
  const opened = new Map<string, Promise<Ledger>>();
  const listeners: ((networkId: string) => void)[] = [];
  let closed = false;

  function network(networkId: string): Network {
    const found = networks.get(networkId);
    if (found) return found;
    throw new AppError(
      'unknown-network',
      msg('ledgers.error.unknownNetwork', { networkId: networkId.slice(0, 40) }),
    );
  }

  const choiceOf = (networkId: string): z.infer<typeof Choice> => settings.get().choices[networkId] ?? {};
  // A restore can take away a network that the user had added, while a timer still names it.
  const isOn = (networkId: string): boolean =>
    networks.has(networkId) && (choiceOf(networkId).on ?? network(networkId).kind === 'practice');

  function endpoints(networkId: string): string[] {
    const chosen = choiceOf(networkId).endpoints;
    return chosen?.length ? chosen : network(networkId).defaultEndpoints;
  }

  function view(networkId: string): NetworkData {
    const shown = network(networkId);
    return {
      id: shown.id,
      name: shown.name,
      kind: shown.kind,
      on: isOn(networkId),
      capabilities: shown.capabilities,
      coin: shown.coin,
      endpoints: endpoints(networkId),
      defaultEndpoints: shown.defaultEndpoints,
      endpointExample: shown.endpointExample,
      otherServers: shown.otherServers?.() ?? [],
      historyLimits: shown.historyLimits,
      secretName: shown.secretName,
      revealLabel: shown.revealLabel,
      linkScheme: shown.linkSchemes?.[0],
    };
  }

  function requireEndpoint({ id, name, kind }: Network): void {
    if (kind !== 'practice' && endpoints(id).length === 0)
      throw new AppError('no-endpoint', msg('ledgers.error.noServer', { network: name }));
  }

  async function open(networkId: string): Promise<Ledger> {
    const wanted = network(networkId);
    if (closed || !isOn(networkId))
      throw new AppError('network-off', msg('ledgers.error.turnedOff', { network: wanted.name }));
    const earlier = opened.get(networkId);
    if (earlier) return earlier;
    requireEndpoint(wanted);
    const changed = (): void => listeners.forEach((listener) => listener(networkId));
    const opening = wanted.open({ endpoints: endpoints(networkId), changed });
    opened.set(networkId, opening);
    opening.then(changed, () => opened.get(networkId) === opening && opened.delete(networkId));
    return opening;
  }

  async function shut(networkId: string): Promise<void> {
    const opening = opened.get(networkId);
    opened.delete(networkId);
    const ledger = await opening?.catch(() => undefined);
    await ledger?.close?.();
  }

  async function choose(networkId: string, change: z.infer<typeof Choice>): Promise<void> {
    const choice = { ...choiceOf(networkId), ...change };
    settings.update({ choices: { ...settings.get().choices, [networkId]: choice } });
    await shut(networkId);
    context.events.emit('networks.changed');
  }

  const ownChains = (): OwnChain[] => settings.get().own.filter((chain) => chain !== null);

  function loadOwn(): void {
    for (const id of ownIds) networks.delete(id);
    ownIds = [];
    for (const chain of ownChains()) {
      try {
        const own = makeOwn(chain);
        networks.set(own.id, own);
        ownIds.push(own.id);
      } catch (error) {
        context.log.warn('A network in the settings was left out', error);
      }
    }
  }

  async function addOwn(chain: OwnChain, endpoint: string): Promise<NetworkData> {
    const added = makeOwn(chain);
    const others = (): OwnChain[] => ownChains().filter(({ chainId }) => chainId !== chain.chainId);
    if (others().length >= MAX_OWN)
      throw new AppError('too-many-networks', msg('ledgers.error.tooManyNetworks', { max: MAX_OWN }));
    // The confirmation dialog tells the user by this name which money is about to go.
    if (
      [...networks.values()].some(
        ({ id, name }) => id !== added.id && translate(name).toLowerCase() === chain.name.toLowerCase(),
      )
    )
      throw new AppError('name-taken', msg('ledgers.error.nameTaken'));
    const choice = { on: true, endpoints: [parseHttpEndpoint(endpoint.trim())] };
    const trial = await added.open({ endpoints: choice.endpoints, changed: () => undefined });
    await trial.height().finally(() => trial.close?.());
    settings.update({ own: [...others(), chain] });
    loadOwn();
    await choose(added.id, choice);
    return view(added.id);
  }

  vault.includeInBackup({
    settings: { networks: settings },
    afterRestore() {
      loadOwn();
      for (const networkId of [...opened.keys()])
        shut(networkId).catch((error: unknown) => context.log.warn('A network did not close cleanly', error));
      context.events.emit('networks.changed');
    },
  });

  return {
    register: (added) => networks.set(added.id, added),
    registerOwn(make) {
      makeOwn = make;
      loadOwn();
    },
    list: () => [...networks.values()],
    network,
    view,
    isOn,
    isOpen: (networkId) => opened.has(networkId),
    endpoints,
    open,
    onNews: (listener) => listeners.push(listener),
    async close() {
      closed = true;
      await Promise.all([...opened.keys()].map(shut));
    },
    handlers: {
      'networks.list': () => [...networks.keys()].map(view),
      'networks.turn': async ({ networkId, on }) => {
        if (on) requireEndpoint(network(networkId));
        if (on !== isOn(network(networkId).id)) await choose(networkId, { on });
      },
      'networks.setEndpoints': ({ networkId, endpoints: given }) => {
        const chosen = network(networkId);
        if (chosen.kind === 'practice')
          throw new AppError('bad-endpoint', msg('ledgers.error.practiceHasNoServer'));
        const lines = given.map((line) => line.trim()).filter(Boolean);
        const parsed = lines.map((line) => chosen.parseEndpoint?.(line) ?? parseHttpEndpoint(line));
        return choose(networkId, { endpoints: [...new Set(parsed)] });
      },
      'networks.add': ({ endpoint, ...chain }) => addOwn(chain, endpoint),
      'networks.check': async ({ networkId }) => ({ height: await (await open(networkId)).height() }),
    },
  };
}
