import { z } from 'zod';
import { LocalSendSettings, type localsendCalls } from '../../../shared/contract/localsend';
import type { Context, Feature } from '../../context';
import type { Peers } from '../feature';
import { addOtherApp } from '../other-app';

export type LocalSend = Feature<typeof localsendCalls>;

const { enabled, pin, port } = LocalSendSettings.shape;
const Settings = z.object({ enabled: enabled.catch(false), pin: pin.catch(null), port: port.catch(53_317) });

export function createLocalSend(
  context: Context,
  { peers }: { peers: Pick<Peers, 'addProtocol' | 'channels'> },
): LocalSend {
  const settings = context.settings.section('localsend', Settings);
  const app = addOtherApp(context, peers, {
    kind: 'localsend',
    isSwitchedOn: () => settings.get().enabled,
    async start(host) {
      const { startService } = await import('./service');
      return startService(host, context, {
        port: settings.get().port,
        pin: () => settings.get().pin,
        isSatchelNear: (id) => peers.channels.isNear(id),
      });
    },
    onChange: () => context.events.emit('localsend.changed'),
  });

  return {
    handlers: {
      'localsend.status': () => ({ ...settings.get(), ...app.status() }),
      'localsend.configure': async (changes) => {
        const before = settings.get().port;
        settings.update(changes);
        await (settings.get().port === before ? app.refresh() : app.restart());
      },
    },
  };
}
