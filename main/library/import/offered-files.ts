import { randomUUID } from 'node:crypto';
import { basename } from 'node:path';
import type { Handlers } from '../../../shared/contract/define';
import type { libraryCalls } from '../../../shared/contract/library';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Alerts } from '../../alerts/alerts';

const ALERT = 'library-import';
const MAX_OFFERS = 20;
const MAX_FILES = 1000;

/** Translations that lie on disk and wait, behind an alert, for the user to import them. */
export interface OfferedFiles {
  /** Files from one sender share one alert. */
  offer(paths: string[], sender: string | null): void;
  handlers: Handlers<Pick<typeof libraryCalls, 'library.offeredFiles' | 'library.closeOffer'>>;
}

export function createOfferedFiles(alerts: Alerts): OfferedFiles {
  const offers = new Map<string, { paths: string[]; sender: string | null }>();

  function close(offerId: string): void {
    offers.delete(offerId);
    alerts.clear(ALERT, offerId);
  }

  return {
    offer(more, sender) {
      if (more.length === 0) return;
      const [id, earlier] = [...offers].find(([, offer]) => offer.sender === sender) ?? [randomUUID()];
      const paths = [...new Set([...(earlier?.paths ?? []), ...more])].slice(0, MAX_FILES);
      offers.set(id, { paths, sender });
      const title = msg('library.alerts.offered.title', {
        count: paths.length,
        name: basename(paths[0] ?? ''),
      });
      const detail =
        sender === null
          ? msg('library.alerts.offered.opened')
          : msg('library.alerts.offered.received', { sender });
      alerts.raise({ kind: ALERT, subject: id, title, detail });
      for (const oldest of [...offers.keys()].slice(0, -MAX_OFFERS)) close(oldest);
    },
    handlers: {
      'library.offeredFiles': ({ offerId }) => {
        const offer = offers.get(offerId);
        if (!offer) throw new AppError('unknown-import', msg('library.error.importAnswered'));
        return { files: offer.paths.map((path) => ({ path, name: basename(path) })), sender: offer.sender };
      },
      'library.closeOffer': ({ offerId }) => close(offerId),
    },
  };
}
