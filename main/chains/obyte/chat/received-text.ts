import { formatAmount } from '../../../../shared/amounts';
import type { Asset } from '../../../../shared/contract/networks';
import { AppError } from '../../../../shared/errors';
import { isolate } from '../../../../shared/format';
import { msg, type Message, type Text } from '../../../../shared/messages/message';
import type { MessageAction, MessageContent } from '../../../inbox/source';
import type { Wallet } from '../../../wallet/wallet';
import { extractLinks, type ChatLink } from '../codec/chat-links';
import { disclosed, type PrivateProfile } from '../codec/private-profile';
import type { LightClient } from '../light-client';
import type { ObyteNetwork } from '../networks';
import { verifyProfile, type VerifiedProfile } from '../posts/look-up';
import { kindInSentence, kindOf } from '../posts/post-view';
import type { ProfileStore } from '../posts/profile-store';
import { assetNamer } from '../wallet/assets';

const MAX_PROFILES_CHECKED = 4;

export interface ReadingUses {
  network: ObyteNetwork;
  wallet: Pick<Wallet, 'accounts'>;
  profiles: Pick<ProfileStore, 'save'>;
  /** Throws `network-off`. */
  client: () => Promise<LightClient>;
}

function payLabel([first, ...rest]: string[]): Message {
  if (first === undefined) return msg('obyte.chat.buttons.payAny');
  const amounts = rest.reduce<Text>(
    (earlier, second) => msg('obyte.chat.buttons.twoAmounts', { first: earlier, second }),
    first,
  );
  return msg('obyte.chat.buttons.pay', { amounts });
}

export function payeesOf({ address, transfers, posts }: Extract<ChatLink, { kind: 'payment' }>): Message {
  const addresses = [...new Set([address, ...transfers.map((transfer) => transfer.address)])];
  return msg(posts.length > 0 ? 'obyte.chat.buttons.payToWithData' : 'obyte.chat.buttons.payTo', {
    addresses,
  });
}

const fieldList = (names: string[]): Message =>
  msg('obyte.chat.buttons.fields', { names: names.map(isolate) });

/** In our own words, from what the link holds: its label is whatever the sender liked. */
function describeLink(link: ChatLink, named: (asset: string) => Asset): Omit<MessageAction, 'id'> {
  switch (link.kind) {
    case 'payment':
      return {
        label: payLabel(link.transfers.map(({ asset, amount }) => formatAmount(amount, named(asset)))),
        detail: payeesOf(link),
      };
    case 'post': {
      const [post] = link.posts;
      return post?.app === 'vote'
        ? {
            label: msg('obyte.chat.buttons.vote', { choice: post.payload.choice }),
            detail: msg('obyte.chat.buttons.inPoll', { poll: post.payload.unit }),
          }
        : { label: msg('obyte.chat.buttons.post', { kinds: link.posts.map(kindOf).map(kindInSentence) }) };
    }
    case 'command':
      return { label: msg('obyte.chat.buttons.command', { command: link.text }) };
    case 'suggest-command':
      return { label: msg('obyte.chat.buttons.suggestion', { command: link.text }) };
    case 'pairing':
      return { label: msg('obyte.chat.buttons.pair'), detail: link.code.hub };
    case 'profile':
      return {
        label: msg('obyte.chat.buttons.profile'),
        detail: fieldList(Object.keys(disclosed(link.profile.src_profile))),
      };
    case 'profile-request':
      return { label: msg('obyte.chat.buttons.profileRequest'), detail: fieldList(link.fields) };
  }
}

/** Keeps a whole profile that is about the user, who can then hand it on. */
export async function checkProfile(uses: ReadingUses, profile: PrivateProfile): Promise<VerifiedProfile> {
  const client = await uses.client();
  const verified = await verifyProfile(client, profile);
  const accounts = await uses.wallet.accounts.list(uses.network.id);
  client.assertOpen();
  if (verified.withheld.length === 0 && accounts.some(({ address }) => address === verified.address))
    uses.profiles.save({ ...profile, address: verified.address });
  return verified;
}

async function checkProfiles(
  uses: ReadingUses,
  profiles: PrivateProfile[],
): Promise<Pick<MessageContent, 'notes' | 'problem'>> {
  if (profiles.length === 0) return {};
  let proven = profiles.length <= MAX_PROFILES_CHECKED;
  for (const profile of profiles.slice(0, MAX_PROFILES_CHECKED)) {
    try {
      if (!(await checkProfile(uses, profile)).final) proven = false;
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      if (error.code === 'profile-mismatch') return { problem: error.reason };
      proven = false;
    }
  }
  return { notes: [proven ? msg('obyte.chat.profileVerified') : msg('obyte.chat.profileUnproven')] };
}

/** A received text as the Inbox shows it. */
export async function contentOf(uses: ReadingUses, message: string): Promise<MessageContent> {
  const { text: shown, links: all } = extractLinks(message);
  const links = all.filter((link) => !('testnet' in link && link.testnet && uses.network.kind === 'main'));
  const assets = links.flatMap((link) =>
    link.kind === 'payment' ? link.transfers.map(({ asset }) => asset) : [],
  );
  const named = await assetNamer(await uses.client(), assets);
  return {
    text: shown,
    actions: links.map((link, index) => ({
      id: `link-${index}`,
      data: link.source,
      ...describeLink(link, named),
    })),
    ...(await checkProfiles(
      uses,
      links.flatMap((link) => (link.kind === 'profile' ? [link.profile] : [])),
    )),
  };
}
