import { z } from 'zod';
import type { phonesCalls } from '../../../shared/contract/phones';
import type { Context, Feature } from '../../context';
import type { Peers } from '../feature';
import { addOtherApp } from '../other-app';

export type Phones = Feature<typeof phonesCalls>;

const Settings = z.object({ enabled: z.boolean().catch(false) });

export function createPhones(context: Context, { peers }: { peers: Pick<Peers, 'addProtocol'> }): Phones {
  const settings = context.settings.section('phones', Settings);
  const app = addOtherApp(context, peers, {
    kind: 'tstudio',
    isSwitchedOn: () => settings.get().enabled,
    start: async (host) => (await import('./service')).startService(host, context),
    onChange: () => context.events.emit('phones.changed'),
  });

  return {
    handlers: {
      'phones.status': () => app.status(),
      'phones.configure': async (changes) => {
        settings.update(changes);
        await app.refresh();
      },
    },
  };
}
