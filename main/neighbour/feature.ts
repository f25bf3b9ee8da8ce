import type { neighbourCalls } from '../../shared/contract/neighbour';
import type { Context, Feature } from '../context';
import type { VisitHost, RunningVisit } from './visit';

/** A real second core, so that someone with one computer can see the main job. */
export function createNeighbour(context: Context, visitHost: VisitHost): Feature<typeof neighbourCalls> {
  let arriving: Promise<RunningVisit> | undefined;
  let leaving: Promise<void> = Promise.resolve();
  const present = (): Promise<RunningVisit | undefined> =>
    arriving?.catch(() => undefined) ?? Promise.resolve(undefined);

  async function invite(): Promise<void> {
    // The neighbour's profile has no lock of its own, so the last visit must be over first.
    arriving ??= leaving.then(async () => (await import('./visit')).beginVisit(context, visitHost));
    try {
      await arriving;
    } catch (error) {
      arriving = undefined;
      throw error;
    }
    context.events.emit('neighbour.changed');
  }

  function dismiss(): Promise<void> {
    const visit = present();
    arriving = undefined;
    context.events.emit('neighbour.changed');
    return (leaving = leaving.then(async () => (await visit)?.end()));
  }

  return {
    handlers: {
      'neighbour.invite': invite,
      'neighbour.visit': async () => (await present())?.view() ?? null,
      'neighbour.repeat': async ({ step }) => (await present())?.repeat(step),
      'neighbour.dismiss': dismiss,
    },
    close: dismiss,
  };
}
