import type { FormValues, OutcomeData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { profileLink } from '../codec/chat-links';
import { disclosed, withhold } from '../codec/private-profile';
import { linesOf } from '../posts/post-view';
import type { StoredProfile } from '../posts/profile-store';
import type { Chat } from './chat';
import type { Contact } from './contacts';

const MAX_PROFILES_OFFERED = 200;

/** Two forms: which profile, if there are several, and then which of its fields. */
export function shareProfile(
  chat: Pick<Chat, 'profiles' | 'sendText'>,
  contact: Contact,
  values: FormValues = {},
  asked: string[] = [],
): OutcomeData {
  const profiles = chat.profiles.list().slice(0, MAX_PROFILES_OFFERED);
  const [newest] = profiles;
  if (!newest) throw new AppError('no-profile', msg('obyte.error.noPrivateProfile'));
  const summary = ({ address, src_profile }: StoredProfile): string =>
    `${Object.values(disclosed(src_profile)).join(', ').slice(0, 60)} (${address.slice(0, 8)}…)`;
  const title = msg('obyte.chat.shareProfile');
  // A field's input is named after its profile, so that the second form says which profile it was about.
  const inputName = (profile: StoredProfile, index: number): string => `${profile.payload_hash} ${index}`;
  const answered = profiles.find((profile) => Object.hasOwn(values, inputName(profile, 0)));
  if (answered) {
    const { unit, payload_hash, src_profile: all } = answered;
    const src_profile = withhold(
      all,
      Object.keys(all).filter((_name, index) => values[inputName(answered, index)] === 'yes'),
    );
    const shown = Object.entries(disclosed(src_profile)).map(([label, value]) => ({ label, value }));
    if (shown.length === 0) throw new AppError('no-fields', msg('obyte.error.noFieldTicked'));
    chat.sendText(
      contact,
      profileLink({ unit, payload_hash, src_profile }),
      msg('obyte.chat.sharedProfile', { fields: linesOf(shown) }),
    );
    return { kind: 'done' };
  }
  const chosen =
    profiles.length === 1 ? newest : profiles.find(({ payload_hash }) => payload_hash === values.profile);
  if (!chosen) {
    const choices = profiles.map((profile) => ({ value: profile.payload_hash, label: summary(profile) }));
    const field = {
      name: 'profile',
      kind: 'choice',
      label: msg('obyte.chat.profileTitle'),
      choices,
      initial: newest.payload_hash,
    } as const;
    return { kind: 'form', title, submitLabel: msg('obyte.chat.next'), fields: [field] };
  }
  const fields = Object.entries(disclosed(chosen.src_profile)).map(([name, value], index) => ({
    name: inputName(chosen, index),
    kind: 'check' as const,
    label: msg('obyte.chat.profileField', { name, value }),
    initial: asked.includes(name) ? 'yes' : 'no',
  }));
  return {
    kind: 'form',
    title,
    description: msg('obyte.chat.shareProfileHint'),
    submitLabel: msg('obyte.chat.send'),
    fields,
  };
}
