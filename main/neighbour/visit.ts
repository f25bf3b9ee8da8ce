import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Client } from '../../shared/contract/client';
import type { Step, Visit, VisitData } from '../../shared/contract/neighbour';
import { AppError, toFailure } from '../../shared/errors';
import { msg, type Text } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import type { Context, CoreOptions } from '../context';
import { ensureFolder, removeTree } from '../support/files';
import { answerUser, askForPayment, askToLink, offerTranslation, type Pair } from './actions';
import { loopbackInterfaces } from './loopback';
import { readProgress } from './progress';

const ACTS = { translation: offerTranslation, link: askToLink, payment: askForPayment };
const TELLING_EVENTS = ['transfers', 'library', 'vault', 'links', 'requests', 'alerts'] as const;
const MEETING_MS = 20_000;

type Act = Exclude<Step, 'wallet'>;

export interface VisitHost {
  /** The user's own core. */
  user: () => Client;
  openCore: (options: CoreOptions) => {
    client: Client;
    start: () => Promise<void>;
    close: () => Promise<void>;
  };
}

export interface RunningVisit {
  view: () => Promise<VisitData>;
  repeat: (step: Act) => Promise<void>;
  end: () => Promise<void>;
}

async function introduce(user: Client, neighbour: Client, scratchDir: string): Promise<Pair> {
  const { port } = await neighbour.call('peers.self');
  const added = await user.call('peers.add', { address: `127.0.0.1:${port}` });
  const { tag, name } = await user.call('peers.self');
  for (const until = Date.now() + MEETING_MS; Date.now() < until; await sleep(50)) {
    const met = (await neighbour.call('peers.list')).find(
      (each) => each.near && each.tag === tag && each.name === name,
    );
    if (met)
      return {
        user: { ...user, otherId: added.id },
        neighbour: { ...neighbour, otherId: met.id },
        scratchDir,
      };
  }
  throw new AppError('unreachable', msg('neighbour.error.neighbourCannotSee'));
}

/** The step that the neighbour begins unasked. Each begins once, when no other waits for the user. */
function nextAct({ steps }: Visit, begun: Set<Act>): Act | undefined {
  if (Object.values(steps).includes('waiting')) return undefined;
  const isReady = {
    translation: true,
    link: steps.wallet === 'done',
    payment: steps.wallet === 'done' && steps.link === 'done',
  };
  return (Object.keys(ACTS) as Act[]).find((act) => steps[act] === 'open' && isReady[act] && !begun.has(act));
}

export async function beginVisit(context: Context, { user, openCore }: VisitHost): Promise<RunningVisit> {
  // The neighbour's profile is kept, so that it comes back as the same device with the same link.
  const profileDir = join(context.profileDir, 'practice-neighbour');
  const scratchDir = join(profileDir, 'scratch');
  ensureFolder(scratchDir, { mode: 0o700 });
  const core = openCore({
    profileDir,
    practiceDir: context.practiceDir,
    interfaces: loopbackInterfaces(),
    protocols: [],
    name: t('neighbour.name'),
    port: 0,
    host: { ...context.host, downloadsDir: scratchDir, notify: () => undefined },
  });
  const pair = await core
    .start()
    .then(() => introduce(user(), core.client, scratchDir))
    .catch(async (error: unknown) => {
      await core.close();
      throw error;
    });

  const begun = new Set<Act>();
  const inTurn = pLimit(1);
  let problem: Text | undefined;
  let ended = false;

  function perform(work: () => Promise<void>): Promise<void> {
    return inTurn(async () => {
      if (ended) return;
      await work().catch((error: unknown) => (problem = toFailure(error).reason));
      context.events.emit('neighbour.changed');
    });
  }

  function act(step: Act): Promise<void> {
    begun.add(step);
    problem = undefined;
    return ACTS[step](pair);
  }

  async function moveOn(): Promise<void> {
    await answerUser(pair);
    const step = nextAct(await readProgress(pair), begun);
    if (step) await act(step);
  }

  const nudge = (): void => void (inTurn.pendingCount === 0 && perform(moveOn));
  const subscriptions = [pair.user, pair.neighbour].flatMap(({ on }) =>
    TELLING_EVENTS.map((group) => on(`${group}.changed`, nudge)),
  );
  nudge();

  return {
    view: async () => ({ ...(await readProgress(pair)), problem }),
    repeat: (step) => perform(() => act(step)),
    async end() {
      ended = true;
      for (const unsubscribe of subscriptions) unsubscribe();
      await inTurn(core.close);
      await removeTree(scratchDir);
    },
  };
}
