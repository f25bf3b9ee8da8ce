import { AppError } from '../shared/errors';
import { msg } from '../shared/messages/message';
import type { Feature } from './context';
import type { Log } from './storage/log';

/** The compiler can then tell that the features together answer every call of the contract. */
type AllHandlers<Features> = Features extends [infer First extends Feature, ...infer Rest]
  ? First['handlers'] & AllHandlers<Rest>
  : unknown;

interface Joined<Features> {
  handlers: AllHandlers<Features>;
  start: () => Promise<void>;
  close: () => Promise<void>;
}

/** Starts features in order and closes them in reverse, so each must follow those that it uses. */
export function joinFeatures<Features extends Feature[]>(
  log: Log,
  features: [...Features],
): Joined<Features> {
  return {
    handlers: Object.assign({}, ...features.map(({ handlers }) => handlers)) as AllHandlers<Features>,
    async start() {
      for (const feature of features) await feature.start?.();
    },
    async close() {
      for (const feature of [...features].reverse()) {
        try {
          await feature.close?.();
        } catch (error) {
          log.error('A feature did not close cleanly', error);
        }
      }
    },
  };
}

/** Stands in a list for features that are built when `load` is first called. */
export function deferFeatures<Built extends Omit<Joined<[]>, 'handlers'>>(
  build: () => Promise<Built>,
): Feature & { load: () => Promise<Built> } {
  let built: Promise<Built> | undefined;
  let isClosed = false;
  const load = async (): Promise<Built> => {
    // Nothing would close what was built now.
    if (isClosed && !built) throw new AppError('closing', msg('common.error.closing'));
    return (built ??= build());
  };
  return {
    load,
    handlers: {},
    start: async () => (await load()).start(),
    async close() {
      isClosed = true;
      await (await built)?.close();
    },
  };
}
