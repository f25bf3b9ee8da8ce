import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Connection } from '../../ledgers/ledger';
import type { Questions } from '../../ledgers/posts/questions';
import { sourceHash } from './codec/canonical';
import { parseHistoryReply, verifyHistory, type CheckedUnit, type HistoryReply } from './codec/proof';
import { badProof, checkHashes, type Joint } from './codec/unit';
import type { Request } from './hub/connection';
import { REPLIES, type HistoryRequest, type Reply } from './hub/requests';
import { createSession } from './hub/session';
import type { ObyteNetwork } from './networks';
import type { TrustedWitnesses } from './trusted-witnesses';
import { forgetProofs } from './wallet/forget-proofs';

const NEWS = ['joint', 'light/have_updates', 'light/sequence_became_bad'];
const NEWS_GAP_MS = 250;
/** With more new witnesses than this, the old ones are no majority: it may be another network altogether. */
const MAX_MINORITY = 5;

type Wanted = Omit<HistoryRequest, 'witnesses'>;
type SystemVars = Reply<'get_system_vars'>;

/** A network as seen through its hub, with everything checked that can be. */
export interface LightClient {
  request: Request;
  systemVars: () => Promise<SystemVars>;
  /** Later indexes can still be handed out anew, so a new unit might get a lower one than the newest. */
  stableIndex: () => Promise<number>;
  history: (wanted: Wanted) => Promise<CheckedUnit[]>;
  /** The same, with the reply that proved it. */
  proof: (wanted: Wanted) => Promise<{ units: CheckedUnit[]; reply: HistoryReply }>;
  /** One unit, with whether a proof shows it final. */
  prove: (hash: string) => Promise<CheckedUnit | undefined>;
  /** One unit that matches its hash, with no proof that the network took it. */
  fetch: (hash: string) => Promise<Joint | undefined>;
  /** Changes whenever what was fetched before may be out of date. */
  generation: () => number;
  invalidate: () => void;
  /** Throws once it is closed, after which the database may be too. */
  assertOpen: () => void;
  close: () => void;
}

export interface LightClientUses {
  network: ObyteNetwork;
  trusted: TrustedWitnesses;
  questions: Pick<Questions, 'ask' | 'withdraw'>;
}

export function createLightClient(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  { network, trusted, questions }: LightClientUses,
  { endpoints, changed }: Connection,
): LightClient {
  let vars: SystemVars | undefined;
  let asked: string | undefined;
  let generation = 0;
  const news = scheduler.add('Obyte news', changed, { immediate: true });

  function announceNews(): void {
    generation++;
    news.wake(NEWS_GAP_MS);
  }

  const untrustedAmong = (listed: string[]): string[] =>
    listed.filter((address) => !trusted.on(network).includes(address));

  function askToTrust(listed: string[]): void {
    // The subject names the list, so that an answer never applies to one that the user did not see.
    const subject = `witnesses ${sourceHash([network.id, ...listed])}`;
    if (asked && asked !== subject) questions.withdraw(asked);
    asked = subject;
    const added = untrustedAmong(listed);
    const removed = trusted.on(network).filter((address) => !listed.includes(address));
    questions.ask(subject, {
      title: msg('obyte.witnesses.title', { network: network.name }),
      detail: msg('obyte.witnesses.detail', { changed: added.length }),
      explanation: msg(
        added.length > MAX_MINORITY ? 'obyte.witnesses.mostAreNew' : 'obyte.witnesses.fewAreNew',
      ),
      facts: [
        { label: msg('obyte.witnesses.added'), value: added.join('\n') },
        { label: msg('obyte.witnesses.removed'), value: removed.join('\n') },
      ],
      acceptLabel: msg('obyte.witnesses.accept'),
      declineLabel: msg('obyte.witnesses.decline'),
      weighty: true,
      accept() {
        if (added.length > MAX_MINORITY) forgetProofs(db, network.id);
        trusted.replace(network, listed);
        announceNews();
        return {};
      },
    });
  }

  let lastListed: string | undefined;
  function noteSystemVars(latest: SystemVars): SystemVars {
    const listed = latest.op_list;
    if (listed.join() !== lastListed && untrustedAmong(listed).length > 0) askToTrust(listed);
    lastListed = listed.join();
    return (vars = latest);
  }

  const session = createSession(scheduler, {
    urls: endpoints,
    network,
    onPush(subject, body) {
      if (NEWS.includes(subject)) announceNews();
      const pushed = subject === 'system_vars' && REPLIES.get_system_vars.safeParse(body).data;
      if (pushed) noteSystemVars(pushed);
    },
    onClose() {
      vars = undefined;
      generation++;
    },
    // Watches end with their socket, and fetching history sets them again.
    onRetry: announceNews,
  });
  const { request } = session;

  const systemVars = async (): Promise<SystemVars> =>
    vars ?? noteSystemVars(await request('get_system_vars', undefined));

  async function proof(wanted: Wanted): ReturnType<LightClient['proof']> {
    const listed = (await systemVars()).op_list;
    if (untrustedAmong(listed).length > MAX_MINORITY) {
      askToTrust(listed);
      throw new AppError('witnesses-changed', msg('obyte.error.otherWitnesses'));
    }
    const witnesses = trusted.on(network);
    const reply = await parseHistoryReply(await request('light/get_history', { ...wanted, witnesses }));
    const units = await verifyHistory(reply, witnesses);
    if (units.some(({ unit }) => unit.alt !== network.alt))
      throw badProof(msg('obyte.proofFault.otherNetworksUnit'));
    session.assertOpen();
    return witnesses === trusted.on(network) ? { units, reply } : proof(wanted);
  }

  const history = async (wanted: Wanted): Promise<CheckedUnit[]> => (await proof(wanted)).units;

  return {
    request,
    systemVars,
    stableIndex: async () => (await request('get_last_stable_unit_props', undefined)).main_chain_index,
    history,
    proof,
    prove: async (hash) =>
      (await history({ requested_joints: [hash] })).find(({ unit }) => unit.unit === hash),
    async fetch(hash) {
      const { joint } = await request('get_joint', hash);
      if (!joint) return undefined;
      if (joint.unit.unit !== hash) throw badProof(msg('obyte.proofFault.otherUnit'));
      checkHashes(joint.unit);
      return joint;
    },
    generation: () => generation,
    invalidate: () => void generation++,
    assertOpen: session.assertOpen,
    close() {
      session.close();
      news.cancel();
      if (asked) questions.withdraw(asked);
    },
  };
}
