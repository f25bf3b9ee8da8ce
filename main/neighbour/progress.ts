import type { Visit } from '../../shared/contract/neighbour';
import { linkOf, type Pair } from './actions';
import { SAMPLE_ID } from './sample';

const stateOf = (done: boolean, waiting: unknown): 'done' | 'waiting' | 'open' =>
  waiting ? 'waiting' : done ? 'done' : 'open';

/** How far the user has come, read from what the two profiles hold. */
export async function readProgress({ user, neighbour }: Pair): Promise<Visit> {
  const offer = (await user.call('transfers.list')).find(
    ({ deviceId, direction, state }) =>
      deviceId === user.otherId && direction === 'in' && ['waiting', 'active'].includes(state),
  );
  const hasSample = (await user.call('library.list')).some(({ id }) => id === SAMPLE_ID);
  const wallet = await user.call('vault.status');
  const link = await linkOf(user);
  const isLinked = link?.state === 'linked';
  const requests = isLinked ? (await user.call('requests.list', { linkId: link.id })).requests : [];
  const asked = requests.filter(({ direction }) => direction === 'in');
  const request = asked.find(({ state }) => state === 'waiting' || state === 'pending');
  const subjects = [offer?.id, link?.id, request?.id];

  return {
    deviceId: user.otherId,
    projectId: SAMPLE_ID,
    steps: {
      translation: stateOf(hasSample, offer),
      wallet: stateOf(wallet.state === 'unlocked', false),
      link: stateOf(isLinked, link && !isLinked),
      payment: stateOf(
        asked.some(({ state }) => state === 'done'),
        request,
      ),
    },
    alert: (await user.call('alerts.list')).find(({ subject }) => subjects.includes(subject)),
    code: link && !isLinked ? (await linkOf(neighbour))?.code : undefined,
  };
}
