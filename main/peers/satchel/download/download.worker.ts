import { on } from 'node:events';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { toFailure } from '../../../../shared/errors';
import type { SourceEntry } from '../../sharing-protocol';
import { fetchEntries } from './fetch';
import type { FetchJob, Report, ServeJob, Source } from './jobs';
import { serve } from './serve';

/** The core sends the entries in slices, then the job. It ends the thread, which closes its files and sockets. */
async function work(core: MessagePort): Promise<void> {
  const messages = on(core, 'message');
  const next = async <Message>(): Promise<Message> => ((await messages.next()).value as [Message])[0];
  const report = (message: Report): void => core.postMessage(message);
  const entries: SourceEntry[] = [];
  try {
    let job;
    while (Array.isArray((job = await next<SourceEntry[] | ServeJob | FetchJob>()))) entries.push(...job);
    if (job.role === 'serve') await serve(job, entries, report);
    else await fetchEntries(job, entries, report, next<Source>);
    report({ type: 'done' });
  } catch (error) {
    report({ type: 'failed', failure: toFailure(error), detail: String(error) });
  }
}

if (parentPort) void work(parentPort);
