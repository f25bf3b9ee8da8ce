import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import { obyteText } from '../../../shared/text/obyte';
import type { Connection } from '../../ledgers/ledger';
import { sourceHash } from './codec/canonical';
import { verifyHistory, type CheckedUnit, type HistoryReply } from './codec/proof';
import { badProof, checkHashes, type Joint } from './codec/unit';
import type { Request } from './hub/connection';
import { REPLIES, type HistoryRequest, type Reply } from './hub/requests';
import { createSession } from './hub/session';
import type { Services } from './services';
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

export function createLightClient(
  { context, network, trusted, questions }: Services,
  { endpoints, changed }: Connection,
): LightClient {
  const text = obyteText.witnesses;
  let vars: SystemVars | undefined;
  let asked: string | undefined;
  let generation = 0;
  let news: NodeJS.Timeout | undefined;

  function announceNews(): void {
    generation++;
    news ??= setTimeout(() => {
      news = undefined;
      changed();
    }, NEWS_GAP_MS);
  }

  const strangersAmong = (listed: string[]): string[] =>
    listed.filter((address) => !trusted.on(network).includes(address));

  function askAbout(listed: string[]): void {
    // The subject names the list, so that an answer never applies to one that the user did not see.
    const subject = `witnesses ${sourceHash([network.id, ...listed])}`;
    if (asked && asked !== subject) questions.withdraw(asked);
    asked = subject;
    const added = strangersAmong(listed);
    const removed = trusted.on(network).filter((address) => !listed.includes(address));
    questions.ask(subject, {
      title: t('obyte.witnesses.title', { network: network.name }),
      detail: t('obyte.witnesses.detail', { changed: added.length }),
      explanation: text.explanation(added.length),
      facts: [
        { label: t('obyte.witnesses.added'), value: added.join('\n') },
        { label: t('obyte.witnesses.removed'), value: removed.join('\n') },
      ],
      acceptLabel: t('obyte.witnesses.accept'),
      declineLabel: t('obyte.witnesses.decline'),
      weighty: true,
      accept() {
        if (added.length > MAX_MINORITY) forgetProofs(context.db, network.id);
        trusted.replace(network, listed);
        announceNews();
        return {};
      },
    });
  }

  let lastListed: string | undefined;
  function learn(latest: SystemVars): SystemVars {
    const listed = latest.op_list;
    if (listed.join() !== lastListed && strangersAmong(listed).length > 0) askAbout(listed);
    lastListed = listed.join();
    return (vars = latest);
  }

  const session = createSession({
    urls: endpoints,
    network,
    onPush(subject, body) {
      if (NEWS.includes(subject)) announceNews();
      const pushed = subject === 'system_vars' && REPLIES.get_system_vars.safeParse(body).data;
      if (pushed) learn(pushed);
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
    vars ?? learn(await request('get_system_vars', undefined));

  async function proof(wanted: Wanted): ReturnType<LightClient['proof']> {
    const listed = (await systemVars()).op_list;
    if (strangersAmong(listed).length > MAX_MINORITY) {
      askAbout(listed);
      throw new AppError('witnesses-changed', msg('obyte.error.otherWitnesses'));
    }
    const witnesses = trusted.on(network);
    const reply = await request('light/get_history', { ...wanted, witnesses });
    const units = await verifyHistory(reply, witnesses);
    if (units.some(({ unit }) => unit.alt !== network.alt))
      throw badProof(t('obyte.error.otherNetworksUnit'));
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
      if (joint.unit.unit !== hash) throw badProof(t('obyte.error.otherUnit'));
      checkHashes(joint.unit);
      return joint;
    },
    generation: () => generation,
    invalidate: () => void generation++,
    assertOpen: session.assertOpen,
    close() {
      session.close();
      clearTimeout(news);
      if (asked) questions.withdraw(asked);
    },
  };
}
