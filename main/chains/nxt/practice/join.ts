import { get, type ClientRequest } from 'node:http';
import { join } from 'node:path';
import type { Context } from '../../../context';
import { sharePractice, type SharedPractice } from '../../practice/share';
import { practiceNxt } from '../networks';

/** The computer's one practice node. `changed` hears of each block at once, which a real node leaves to polling. */
export function joinPractice(
  { practiceDir, log, scheduler }: Pick<Context, 'practiceDir' | 'log' | 'scheduler'>,
  changed: () => void,
): SharedPractice {
  const dir = join(practiceDir, practiceNxt.id);
  const shared = sharePractice({
    dir,
    async serve() {
      const { openPracticeStore, startPracticeNode } = await import('./node');
      return startPracticeNode(openPracticeStore(dir), scheduler, (error) =>
        log.error('The practice Nxt node failed', error),
      );
    },
  });
  let listening: ClientRequest | undefined;

  function listen(url: string): ClientRequest {
    const request = get(`${url}/changes`, { agent: false }, (response) =>
      response.on('data', changed).on('error', () => undefined),
    );
    return request.on('error', () => undefined).on('close', () => (listening = undefined));
  }

  return {
    async url() {
      const url = await shared.url();
      listening ??= listen(url);
      return url;
    },
    async close() {
      await shared.close();
      listening?.destroy();
    },
  };
}
