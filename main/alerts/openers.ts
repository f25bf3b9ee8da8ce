import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';

/** Raises an alert for a link or an absolute path of the kind that it handles. An opener never acts on one. */
type Opener = (target: string) => boolean | Promise<boolean>;

export interface Openers {
  add(opener: Opener): void;
  open(target: string): Promise<void>;
}

export function createOpeners(): Openers {
  const openers: Opener[] = [];
  return {
    add: (opener) => openers.push(opener),
    async open(target) {
      for (const opener of openers) if (await opener(target)) return;
      throw new AppError('cannot-open', msg('alerts.error.nothingOpensIt'));
    },
  };
}
