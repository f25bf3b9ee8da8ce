import { z } from 'zod';
import { formatAmount } from '../../../../shared/amounts';
import type { Action, NoteData } from '../../../../shared/contract/payments';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { COIN, type Description, type HistoryEntry, type Spender } from '../../../ledgers/ledger';
import { outputsOf, statedFee, total, type OutputRef } from '../codec/payments';
import { Vote } from '../codec/posts';
import { disclosed, hiddenBy, type BlindedFields } from '../codec/private-profile';
import { stampIn } from '../codec/stamp';
import { BYTES, Whole, type Unit, type UnitMessage } from '../codec/unit';
import type { LightClient } from '../light-client';
import { GBYTE } from '../networks';
import { readPoll } from '../posts/look-up';
import { factsOf, kindInSentence, kindOf, labelOf, linesOf, postsIn } from '../posts/post-view';
import { toAssetId } from './account-keys';
import { coinsFor, missingAtHub } from './coins';
import type { Unsigned } from './payloads';
import type { StoredUnit, UnitStore } from './unit-store';

const HIGH_FEE_RATIO = 10;
const USUAL_BOUNCE_FEE = 10_000;

const Agent = z.tuple([
  z.literal('autonomous agent'),
  z.object({ bounce_fees: z.object({ base: Whole.optional() }).optional() }),
]);

function actionOf(unit: Unit, paysOthers: boolean): Action {
  const posts = postsIn(unit);
  if (paysOthers || posts.length === 0) return 'payment';
  return posts.every(stampIn) ? 'stamp' : 'post';
}

async function detailsOf(
  client: LightClient,
  message: UnitMessage,
  privateFields: BlindedFields[],
): Promise<Description['details']> {
  const hidden = hiddenBy(message, privateFields);
  if (hidden) {
    const kept = Object.entries(disclosed(hidden.src_profile)).map(([label, value]) => ({ label, value }));
    return [
      {
        label: labelOf(message),
        value: linesOf([{ label: msg('obyte.facts.about'), value: hidden.address }]),
      },
      { label: msg('obyte.facts.keptPrivate'), value: linesOf(kept) },
    ];
  }
  const vote = message.app === 'vote' ? Vote.parse(message.payload) : undefined;
  const poll = vote
    ? [{ label: msg('obyte.facts.question'), value: (await readPoll(client, vote.unit)).question }]
    : [];
  return [{ label: labelOf(message), value: linesOf([...poll, ...factsOf(message)]) }];
}

/** An autonomous agent keeps whatever comes with less than its fee for sending things back. */
async function agentNotes(client: LightClient, transfers: Description['transfers']): Promise<NoteData[]> {
  const notes: NoteData[] = [];
  for (const payee of new Set(transfers.map(({ to }) => to))) {
    const agent = Agent.safeParse(await client.request('light/get_definition', payee)).data?.[1];
    if (!agent) continue;
    const least = BigInt(agent.bounce_fees?.base ?? USUAL_BOUNCE_FEE);
    const paid = total(transfers.filter(({ to, assetId }) => to === payee && assetId === COIN));
    notes.push(
      paid < least
        ? {
            code: 'below-bounce-fee',
            level: 'danger',
            text: msg('obyte.draft.belowBounceFee', { least: formatAmount(least, GBYTE) }),
          }
        : { code: 'agent', level: 'info', text: msg('obyte.draft.agent') },
    );
  }
  return notes;
}

export async function describeUnsigned(
  { unit, privateFields }: Unsigned,
  { account, pending }: Spender,
  { store, client }: { store: UnitStore; client: LightClient },
): Promise<Description> {
  const spendable = store.spendable();
  const coins = coinsFor(unit, spendable);
  if (!coins) throw new AppError('draft-stale', msg('obyte.error.spentMeanwhile'));
  const outputs = outputsOf(unit);
  const isBytes = ({ asset }: { asset: string }): boolean => asset === BYTES;
  const transfers = outputs
    .filter(({ address }) => address !== account.address)
    .map(({ address, asset, amount }) => ({ to: address, assetId: toAssetId(asset), amount }));
  const posts = postsIn(unit);
  const action = actionOf(unit, transfers.length > 0);
  const size = (unit.headers_commission ?? 0) + (unit.payload_commission ?? 0);
  const givesUp = missingAtHub(pending, spendable).some((rival) =>
    rival.coins.some((coin) => coins.includes(coin)),
  );
  const notes: [boolean, NoteData][] = [
    [
      (unit.tps_fee ?? 0) > HIGH_FEE_RATIO * size,
      { code: 'high-fee', level: 'warning', text: msg('obyte.draft.highFee') },
    ],
    [Boolean(unit.oversize_fee), { code: 'oversize', level: 'info', text: msg('obyte.draft.oversize') }],
    [givesUp, { code: 'gives-up', level: 'warning', text: msg('obyte.draft.givesUp') }],
  ];
  const postsSummary =
    action === 'stamp'
      ? msg('obyte.draft.stamp')
      : msg('obyte.draft.posts', { kinds: [...new Set(posts.map(kindOf))].map(kindInSentence) });
  return {
    action,
    summary: posts.length > 0 ? postsSummary : transfers.length === 0 ? msg('obyte.draft.toSelf') : undefined,
    transfers,
    // Whatever the inputs hold beyond the outputs is gone, whichever fee it is called.
    maxFee: total(coins.filter(isBytes)) - total(outputs.filter(isBytes)),
    details: (await Promise.all(posts.map((post) => detailsOf(client, post, privateFields)))).flat(),
    notes: [
      ...notes.filter(([applies]) => applies).map(([, note]) => note),
      ...(await agentNotes(client, transfers)),
    ],
  };
}

export const partOf = ({ message_index, output_index }: OutputRef): string =>
  `${message_index}.${output_index}`;

export function historyEntries({ unit, state, isOwn }: StoredUnit, own: ReadonlySet<string>): HistoryEntry[] {
  const moved = outputsOf(unit).filter(({ address }) => own.has(address) !== isOwn);
  const common = {
    transactionId: unit.unit,
    direction: isOwn ? 'out' : 'in',
    action: isOwn ? actionOf(unit, moved.length > 0) : 'payment',
    time: (unit.timestamp ?? 0) * 1000,
    state: state === 'final' ? 'settled' : state === 'pending' ? 'pending' : 'failed',
    caveat: state === 'pending' && !isOwn ? msg('obyte.unproven') : undefined,
  } as const;
  const fee = isOwn && state !== 'void' ? statedFee(unit) : undefined;
  if (isOwn && moved.length === 0) return [{ ...common, part: 'fee', assetId: COIN, amount: 0n, fee }];
  return moved.map(({ address, asset, amount, ...output }, index) => ({
    ...common,
    part: partOf(output),
    counterparty: isOwn ? address : unit.authors[0]?.address,
    assetId: toAssetId(asset),
    amount,
    fee: index === 0 ? fee : undefined,
  }));
}
