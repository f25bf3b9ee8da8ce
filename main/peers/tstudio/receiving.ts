import { randomUUID } from 'node:crypto';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { LIMITS } from '../../library/limits';
import type { Download, ProtocolHost } from '../sharing-protocol';
import { stop } from '../transfers/stops';
import type { Connection } from './connection';
import { openFile } from './file-socket';
import { PACKAGE_VERSION, satchelIdOf, type Message, type ProjectLabel } from './messages';
import { createPendingReplies } from './pending-replies';

/** The phone zips the project before it replies, and says nothing if it no longer has it. */
const EXPORT_MS = 90_000;

interface Uses {
  phone: Connection;
  deviceId: string;
  host: ProtocolHost;
  onRefused: (error: unknown) => void;
}

/** Our side of a connection to a phone that is sending. Returns what takes its messages. */
export function createReceiving({ phone, deviceId, host, onRefused }: Uses): (message: Message) => void {
  const replies = createPendingReplies<{ size: number; port: number }>(phone.closed);
  /** A sender who sees nothing happen taps again, which must not ask the user twice. */
  const openOffers = new Set<string>();

  async function fetchProject(projectId: string, download: Download, offer: AbortController): Promise<void> {
    const { signal } = download;
    const uuid = randomUUID();
    phone.send({ type: 'fetch', uuid, projectId });
    const { size, port } = await replies.wait(uuid, { signal, ms: EXPORT_MS, onTimeout: stop('no-answer') });
    if (size > LIMITS.archiveBytes) {
      throw new AppError(
        'too-large',
        msg('otherApps.tstudio.error.tooLarge', { limit: LIMITS.archiveBytes }),
      );
    }
    const socket = await openFile(phone, port, signal);
    // The store sees only a broken stream, and would report a timeout as a lost connection.
    socket.once('timeout', () => offer.abort(stop('stalled')));
    try {
      await download.store(0, socket, size);
    } finally {
      socket.destroy();
    }
  }

  async function consider(project: ProjectLabel): Promise<void> {
    const offer = new AbortController();
    const withdraw = (): void => offer.abort(stop('cancelled-there'));
    phone.closed.addEventListener('abort', withdraw);
    const download = await host
      .offer({
        deviceId,
        signal: offer.signal,
        content: {
          kind: 'project',
          // A phone's `progress` is always zero, so it says nothing.
          project: { ...project, progress: null, packageVersion: PACKAGE_VERSION },
          entries: [{ path: `${project.id}.tstudio`, size: null }],
        },
      })
      .finally(() => phone.closed.removeEventListener('abort', withdraw));
    if (download)
      await fetchProject(project.id, download, offer).catch((error: unknown) => offer.abort(error));
  }

  return (message) => {
    if (message.type === 'file') return replies.settle(message.uuid, message);
    if (message.type !== 'alert' || openOffers.has(message.project.id)) return;
    // Blocking a Satchel blocks it in every protocol that it speaks.
    if (host.isBlocked(satchelIdOf(phone.identity) ?? deviceId)) return;
    openOffers.add(message.project.id);
    void consider(message.project)
      .catch(onRefused)
      .finally(() => openOffers.delete(message.project.id));
  };
}
