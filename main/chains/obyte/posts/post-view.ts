import type { PostView } from '../../../../shared/contract/posts';
import { t } from '../../../../shared/messages/translate';
import { isRecord } from '../codec/canonical';
import { Attestation, Poll, Vote } from '../codec/posts';
import type { UnitMessage, Unit } from '../codec/unit';
import { stampIn } from '../wallet/intent';

type Fact = PostView['facts'][number];
type Posted = Pick<UnitMessage, 'app' | 'payload'>;

const APPS = ['payment', 'text', 'data', 'data_feed', 'profile', 'poll', 'vote', 'attestation'] as const;

export const postsIn = (unit: Unit): UnitMessage[] =>
  (unit.messages ?? []).filter(({ app }) => app !== 'payment');

export function kindOf(message: Posted): string {
  if (stampIn(message)) return t('obyte.kinds.stamp');
  if (message.app === 'attestation' && Attestation.safeParse(message.payload).data?.profile.profile_hash)
    return t('obyte.kinds.privateAttestation');
  return t(`obyte.kinds.${APPS.find((app) => app === message.app) ?? 'other'}`);
}

function fieldsOf(value: unknown): Fact[] {
  const show = (item: unknown): string => (typeof item === 'string' ? item : (JSON.stringify(item) ?? ''));
  return isRecord(value)
    ? Object.entries(value).map(([label, item]) => ({ label, value: show(item) }))
    : [{ label: '', value: show(value) }];
}

/** All that a message holds. A label may be its author's text; it is empty for a plain text. */
export function factsOf(message: Posted): Fact[] {
  const { app, payload } = message;
  const stamp = stampIn(message);
  if (stamp) return [{ label: t('obyte.facts.fingerprint'), value: stamp }];
  const poll = app === 'poll' && Poll.safeParse(payload).data;
  if (poll)
    return [
      { label: t('obyte.facts.question'), value: poll.question },
      { label: t('obyte.facts.choices'), value: poll.choices.join(' · ') },
    ];
  const vote = app === 'vote' && Vote.safeParse(payload).data;
  if (vote)
    return [
      { label: t('obyte.facts.choice'), value: vote.choice },
      { label: t('obyte.facts.poll'), value: vote.unit },
    ];
  const attestation = app === 'attestation' && Attestation.safeParse(payload).data;
  if (attestation)
    return [{ label: t('obyte.facts.about'), value: attestation.address }, ...fieldsOf(attestation.profile)];
  return fieldsOf(payload);
}

export function linesOf(facts: Fact[]): string {
  return facts.map(({ label, value }) => (label ? `${label}: ${value}` : value)).join('\n');
}

export function viewPost({ unit, state }: { unit: Unit; state: string }, message: UnitMessage): PostView {
  return {
    transactionId: unit.unit,
    kind: kindOf(message),
    author: unit.authors[0]?.address ?? '',
    time: (unit.timestamp ?? 0) * 1000,
    final: state === 'final',
    facts: factsOf(message),
  };
}
