import type { PostData } from '../../../../shared/contract/posts';
import { msg, type Message, type Text } from '../../../../shared/messages/message';
import { isRecord } from '../codec/canonical';
import { Attestation, Poll, Vote } from '../codec/posts';
import { stampIn } from '../codec/stamp';
import type { Unit, UnitMessage } from '../codec/unit';

type Fact = PostData['facts'][number];
type Posted = Pick<UnitMessage, 'app' | 'payload'>;

const APPS = ['payment', 'text', 'data', 'data_feed', 'profile', 'poll', 'vote', 'attestation'] as const;

export const postsIn = (unit: Unit): UnitMessage[] =>
  (unit.messages ?? []).filter(({ app }) => app !== 'payment');

type Kind = (typeof APPS)[number] | 'stamp' | 'privateAttestation' | 'other';

export function kindOf(message: Posted): Kind {
  if (stampIn(message)) return 'stamp';
  if (message.app === 'attestation' && Attestation.safeParse(message.payload).data?.profile.profile_hash)
    return 'privateAttestation';
  return APPS.find((app) => app === message.app) ?? 'other';
}

export const kindLabel = (kind: Kind): Message => msg(`obyte.kinds.${kind}`);
export const labelOf = (message: Posted): Message => kindLabel(kindOf(message));
/** For a list after a colon. */
export const kindInSentence = (kind: Kind): Message => msg('obyte.kinds.inSentence', { kind });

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
  if (stamp) return [{ label: msg('obyte.facts.fingerprint'), value: stamp }];
  const poll = app === 'poll' && Poll.safeParse(payload).data;
  if (poll)
    return [
      { label: msg('obyte.facts.question'), value: poll.question },
      { label: msg('obyte.facts.choices'), value: poll.choices.join(' · ') },
    ];
  const vote = app === 'vote' && Vote.safeParse(payload).data;
  if (vote)
    return [
      { label: msg('obyte.facts.choice'), value: vote.choice },
      { label: msg('obyte.facts.poll'), value: vote.unit },
    ];
  const attestation = app === 'attestation' && Attestation.safeParse(payload).data;
  if (attestation)
    return [
      { label: msg('obyte.facts.about'), value: attestation.address },
      ...fieldsOf(attestation.profile),
    ];
  return fieldsOf(payload);
}

function lineOf({ label, value }: Fact): Text {
  if (!label) return value;
  return typeof label === 'string' && typeof value === 'string'
    ? `${label}: ${value}`
    : msg('obyte.facts.line', { label, value });
}

/** One line for each fact. An author's own lines, of which there may be thousands, are joined without nesting. */
export function linesOf(facts: Fact[]): Text {
  const lines = facts.map(lineOf);
  const last = lines.pop() ?? '';
  return lines.reduceRight<Text>(
    (rest, first) =>
      typeof first === 'string' && typeof rest === 'string'
        ? `${first}\n${rest}`
        : msg('obyte.facts.lines', { first, rest }),
    last,
  );
}

export function viewPost({ unit, state }: { unit: Unit; state: string }, message: UnitMessage): PostData {
  return {
    transactionId: unit.unit,
    kind: labelOf(message),
    author: unit.authors[0]?.address ?? '',
    time: (unit.timestamp ?? 0) * 1000,
    final: state === 'final',
    facts: factsOf(message),
  };
}
