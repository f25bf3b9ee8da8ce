import { join } from 'node:path';
import type { Client } from '../../shared/contract/client';
import type { LinkView } from '../../shared/contract/links';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import { writeNewProject } from '../library/archive/write-new-project';
import { openPlayWallet } from './play-wallet';
import { sample, SAMPLE_ID } from './sample';

const networkId = 'practice-eth';
const A_QUARTER_ETH = 25n * 10n ** 16n;

/** One of the two profiles, and the id by which it knows the other. */
export interface Side extends Client {
  otherId: string;
}

export interface Pair {
  user: Side;
  neighbour: Side;
  /** Emptied when the visit ends. */
  scratchDir: string;
}

export async function linkOf({ call, otherId }: Side): Promise<LinkView | undefined> {
  return (await call('links.list')).find((link) => link.deviceId === otherId && link.state !== 'ended');
}

async function ensurePlayMoney({ call }: Client): Promise<void> {
  await call('networks.turn', { networkId, on: true });
  const [account] = await call('wallet.refresh', { networkId });
  const coins = account?.balances.find(({ asset }) => asset.id === 'coin')?.amount;
  if (BigInt(coins ?? 0) < 2n * A_QUARTER_ETH) await call('wallet.faucet', { networkId });
}

export async function offerTranslation({ neighbour, scratchDir }: Pair): Promise<void> {
  const path = join(scratchDir, 'sample.tstudio');
  await writeNewProject(path, sample);
  await neighbour.call('library.import', { path, existing: 'keep' });
  const content = { kind: 'project', projectId: SAMPLE_ID } as const;
  await neighbour.call('transfers.send', { deviceIds: [neighbour.otherId], content });
}

export async function askToLink({ neighbour }: Pair): Promise<void> {
  await openPlayWallet(neighbour);
  // The user may have unlinked, or replaced their wallet, while the neighbour was away.
  const stale = await linkOf(neighbour);
  if (stale) await neighbour.call('links.unlink', { linkId: stale.id });
  await neighbour.call('links.begin', { deviceId: neighbour.otherId });
}

export async function askForPayment({ user, neighbour }: Pair): Promise<void> {
  await openPlayWallet(neighbour);
  const link = await linkOf(neighbour);
  if (!link) throw new AppError('not-linked', msg('neighbour.error.notLinked'));
  await ensurePlayMoney(user);
  await ensurePlayMoney(neighbour);
  await neighbour.call('requests.askPayment', {
    linkId: link.id,
    networkId,
    assetId: 'coin',
    amount: String(A_QUARTER_ETH),
    memo: t('neighbour.memo'),
  });
}

/** Says yes to what the user sends or asks, and to nobody else. */
export async function answerUser({ neighbour, scratchDir }: Pair): Promise<void> {
  const { call, otherId } = neighbour;
  for (const { id, direction, state, deviceId } of await call('transfers.list')) {
    if (direction !== 'in' || state !== 'waiting') continue;
    await (deviceId === otherId
      ? call('transfers.accept', { id, into: scratchDir })
      : call('transfers.decline', { id }));
  }
  const link = await linkOf(neighbour);
  if (link?.state === 'asking') await call('links.answer', { linkId: link.id, accept: true });
  if (link?.state !== 'linked') return;
  await openPlayWallet(neighbour);
  for (const request of (await call('requests.list', { linkId: link.id })).requests) {
    if (request.direction !== 'in' || request.state !== 'waiting') continue;
    const which = { requestId: request.id };
    try {
      if (request.network?.id !== networkId)
        throw new AppError('not-practice', msg('neighbour.error.playMoneyOnly'));
      await ensurePlayMoney(neighbour);
      if (request.kind === 'account') await call('requests.shareAccount', which);
      else await call('payments.confirm', { draftId: (await call('requests.draft', which)).id });
    } catch {
      await call('requests.reject', which);
    }
  }
}
