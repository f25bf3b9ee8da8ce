import { join } from 'node:path';
import { openDatabase } from '../../../storage/database';
import type { Scheduler } from '../../../support/scheduler';
import type { PracticeNode } from '../../practice/share';
import { practiceNxt } from '../networks';
import { answer } from './answer';
import { createChainClock } from './clock';
import { addGenesis, forge } from './forge';
import { serveApi } from './server';
import { MIGRATIONS, ChainStore } from './store';

/** Blocks are made when there is something to put in them, and their times differ by a second at least. */
const BLOCK_PAUSE_MS = 200;
/** Only a later block proves that a deadline has passed, so a chain that is asked never stands still for long. */
const MAX_IDLE_SECONDS = 3600;
const SUBMISSIONS = new Set(['broadcastTransaction', 'requestFunds']);

export function openPracticeStore(dir: string): ChainStore {
  const db = openDatabase(join(dir, 'chain.sqlite'), MIGRATIONS);
  const last = db.get<{ time: number | null }>('SELECT max(timestamp) AS time FROM blocks');
  const store = new ChainStore(db, practiceNxt, createChainClock(practiceNxt, last?.time ?? 0));
  if (!store.blockAt(0)) addGenesis(store);
  return store;
}

/** Serves the chain in `store` on loopback, and closes the store with itself. */
export async function startPracticeNode(
  store: ChainStore,
  scheduler: Pick<Scheduler, 'add'>,
  onError: (error: unknown) => void,
): Promise<PracticeNode> {
  function forgeWaiting(): number | undefined {
    if (store.now() === store.tip().header.timestamp) return BLOCK_PAUSE_MS;
    const hasMore = forge(store) > 0 && store.pool().length > 0;
    server.announce();
    return hasMore ? BLOCK_PAUSE_MS : undefined;
  }

  // A short command runs the node too, and waits for its blocks.
  const forging = scheduler.add('Making a block of the practice Nxt chain', forgeWaiting, {
    immediate: true,
  });

  const server = await serveApi({
    path: store.network.path,
    onError,
    async answer(method, values) {
      if (store.now() - store.tip().header.timestamp > MAX_IDLE_SECONDS) forge(store);
      const reply = await answer(store, method, values);
      if (SUBMISSIONS.has(values.get('requestType') ?? '') && store.pool().length > 0)
        forging.wake(BLOCK_PAUSE_MS);
      return reply;
    },
  });
  if (store.pool().length > 0) forging.wake(BLOCK_PAUSE_MS);

  return {
    url: server.url,
    async close() {
      await server.close();
      forging.cancel();
      // A short command leaves at once, and what it sent should not wait for the next start.
      if (store.pool().length > 0) forge(store);
      store.db.close();
    },
  };
}
