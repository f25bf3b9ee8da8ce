import { randomInt, randomUUID } from 'node:crypto';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Outgoing } from '../sharing-protocol';
import { stop } from '../transfers/stops';
import type { Connection } from './connection';
import { serveFile } from './file-socket';
import { isSafeProjectId, type Message } from './messages';
import { createPendingReplies } from './pending-replies';
import { archiveOf } from './project-archive';

/** A phone never says no, so an offer can only run out. */
const OFFER_MS = 30 * 60_000;

/** Our side of a connection from a phone that waits to import. */
export interface Sending {
  take(message: Message): void;
  offer(outgoing: Outgoing): Promise<void>;
}

export function createSending(phone: Connection): Sending {
  /** By project id; a request for anything else meets silence, as an unknown id does on a phone. */
  const offered = createPendingReplies<string>(phone.closed);

  return {
    take(message) {
      if (message.type === 'fetch') offered.settle(message.projectId, message.uuid);
    },
    async offer(outgoing) {
      const { content, signal } = outgoing;
      const { project, size, listedSize, open } = await archiveOf(content, signal);
      const { id, name, language } = project;
      signal.throwIfAborted();
      if (!isSafeProjectId(id)) throw new AppError('not-supported', msg('otherApps.tstudio.error.unsafeId'));
      // The phone would take the file, refuse it, and tell nobody here.
      if (!id.includes('_text_'))
        throw new AppError('not-supported', msg('otherApps.tstudio.error.textOnly'));
      if (offered.has(id))
        throw new AppError('already-offered', msg('otherApps.tstudio.error.alreadyOffered'));

      phone.send({ type: 'alert', uuid: randomUUID(), project: { id, name, language } });
      const uuid = await offered.wait(id, { signal, ms: OFFER_MS, onTimeout: stop('expired') });
      outgoing.accepted([0]);
      const file = { size, name: `${id}${randomInt(2 ** 47)}.tstudio` };
      await serveFile(phone, {
        open,
        signal,
        onListening: (port) => phone.send({ type: 'file', uuid, port, ...file }),
        onProgress: (bytes) => outgoing.progress(Math.round((bytes / size) * listedSize)),
      });
    },
  };
}
