import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';

/** Takes a link or an absolute path if it is its kind, by raising an alert. It never acts on it. */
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
