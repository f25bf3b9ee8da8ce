import { z } from 'zod';
import type { PollView, PostData } from '../../../../shared/contract/posts';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { Attestation } from '../codec/posts';
import { disclosed, matchAttestation, type PrivateProfile } from '../codec/private-profile';
import { Hash } from '../codec/unit';
import type { LightClient } from '../light-client';
import { postsIn, viewPost } from './post-view';

const MAX_LISTED = 50;
// Looser than the rules for posting one, which older polls did not have to meet.
const AnyPoll = z.object({ question: z.string(), choices: z.array(z.string()) });

export async function readPoll(client: LightClient, pollId: string): Promise<PollView> {
  const found = Hash.safeParse(pollId).success ? await client.prove(pollId) : undefined;
  const poll = AnyPoll.safeParse(found?.unit.messages?.find(({ app }) => app === 'poll')?.payload).data;
  if (!poll || found?.state === 'void') throw new AppError('no-such-poll', msg('obyte.error.noSuchPoll'));
  return { ...poll, final: found?.state === 'final' };
}

/** The hub only says where to look: what is shown comes from the units themselves. */
export async function postsAbout(
  client: LightClient,
  address: string,
): Promise<{ profiles: PostData[]; attestations: PostData[] }> {
  const [profileUnits, attested] = await Promise.all([
    client.request('light/get_profile_units', [address]),
    client.request('light/get_attestations', { address }),
  ]);
  const wanted = new Set([
    ...profileUnits.slice(-MAX_LISTED),
    ...attested.slice(-MAX_LISTED).map(({ unit }) => unit),
  ]);
  const units = wanted.size > 0 ? await client.history({ requested_joints: [...wanted] }) : [];
  const posts = units
    .filter(({ unit, state }) => state !== 'void' && wanted.has(unit.unit))
    .flatMap((checked) =>
      postsIn(checked.unit).map((message) => ({ message, view: viewPost(checked, message) })),
    );
  return {
    profiles: posts
      .filter(({ message, view }) => message.app === 'profile' && view.author === address)
      .map(({ view }) => view),
    attestations: posts
      .filter(
        ({ message }) =>
          message.app === 'attestation' && Attestation.safeParse(message.payload).data?.address === address,
      )
      .map(({ view }) => view),
  };
}

export interface VerifiedProfile {
  address: string;
  attestor: string;
  fields: Record<string, string>;
  withheld: string[];
  final: boolean;
}

/** Throws `profile-mismatch` unless the ledger holds an attestation of exactly these fields. */
export async function verifyProfile(client: LightClient, profile: PrivateProfile): Promise<VerifiedProfile> {
  const found = await client.prove(profile.unit);
  if (!found || found.state === 'void')
    throw new AppError('profile-mismatch', msg('obyte.error.noAttestation'));
  const fields = disclosed(profile.src_profile);
  return {
    ...matchAttestation(profile, found.unit),
    fields,
    withheld: Object.keys(profile.src_profile).filter((name) => !Object.hasOwn(fields, name)),
    final: found.state === 'final',
  };
}
