import { z } from 'zod';
import { version } from '../package.json';
import { LanguageTag, Theme, type appCalls } from '../shared/contract/app';
import type { Context, Feature } from './context';
import { fs } from './support/files';

const Appearance = z.object({ theme: Theme.catch('system'), language: LanguageTag.catch('en') });

/** The calls about the app itself, most of which only the host can answer. */
export function createAppFeature(
  context: Context,
  { loadAllOpeners }: { loadAllOpeners: () => Promise<unknown> },
): Feature<typeof appCalls> & { language: () => z.infer<typeof LanguageTag> } {
  const { profileDir, interfaces, protocols, host, events, openers, log } = context;
  const appearance = context.settings.section('appearance', Appearance);

  function changeAppearance(changes: Partial<z.infer<typeof Appearance>>): void {
    appearance.update(changes);
    events.emit('app.changed');
  }

  return {
    language: () => appearance.get().language,
    start: () => log.info(`Satchel ${version} started on ${process.platform}, Node ${process.versions.node}`),
    handlers: {
      'app.info': () => ({ version, profileDir, interfaces, protocols, ...appearance.get() }),
      'app.setTheme': changeAppearance,
      'app.setLanguage': changeAppearance,
      'app.pickPaths': (request) => host.pickPaths(request),
      'app.pickSavePath': ({ name }) => host.pickSavePath(name),
      'app.reveal': ({ path }) => host.reveal(path),
      'app.open': async ({ target }) => {
        await loadAllOpeners();
        await openers.open(target);
      },
      'app.show': () => host.show(),
      'app.exportLog': ({ path }) => fs.promises.writeFile(path, log.read()),
    },
  };
}
