import { formatAmount } from '../../../../shared/amounts';
import type { Asset } from '../../../../shared/contract/networks';
import { AppError } from '../../../../shared/errors';
import { t } from '../../../../shared/messages/translate';
import { obyteText } from '../../../../shared/text/obyte';
import type { MessageAction, MessageContent } from '../../../inbox/source';
import { extractLinks, type ChatLink } from '../codec/chat-links';
import { disclosed, type PrivateProfile } from '../codec/private-profile';
import { verifyProfile, type VerifiedProfile } from '../posts/look-up';
import { kindOf } from '../posts/post-view';
import { keepProfile } from '../posts/profile-store';
import type { Services } from '../services';
import { assetNamer } from '../wallet/assets';

const MAX_PROFILES_CHECKED = 4;
const text = obyteText.chat;
const { buttons } = text;

/** In our own words, from what the link holds: its label is whatever the sender liked. */
function describeLink(link: ChatLink, named: (asset: string) => Asset): Omit<MessageAction, 'id'> {
  switch (link.kind) {
    case 'payment': {
      const payees = new Set([link.address, ...link.transfers.map(({ address }) => address)]);
      return {
        label: buttons.pay(link.transfers.map(({ asset, amount }) => formatAmount(amount, named(asset)))),
        detail: buttons.payTo([...payees], link.posts.length > 0),
      };
    }
    case 'post': {
      const [post] = link.posts;
      return post?.app === 'vote'
        ? {
            label: t('obyte.chat.buttons.vote', { choice: post.payload.choice }),
            detail: t('obyte.chat.buttons.inPoll', { poll: post.payload.unit }),
          }
        : { label: buttons.post(link.posts.map(kindOf)) };
    }
    case 'command':
      return { label: t('obyte.chat.buttons.command', { command: link.text }) };
    case 'suggest-command':
      return { label: t('obyte.chat.buttons.suggestion', { command: link.text }) };
    case 'pairing':
      return { label: t('obyte.chat.buttons.pair'), detail: link.code.hub };
    case 'profile':
      return {
        label: t('obyte.chat.buttons.profile'),
        detail: buttons.fields(Object.keys(disclosed(link.profile.src_profile))),
      };
    case 'profile-request':
      return { label: t('obyte.chat.buttons.profileRequest'), detail: buttons.fields(link.fields) };
  }
}

/** Keeps a whole profile that is about the user, who can then hand it on. */
export async function checkProfile(services: Services, profile: PrivateProfile): Promise<VerifiedProfile> {
  const client = await services.client();
  const verified = await verifyProfile(client, profile);
  const accounts = await services.payments.accounts(services.network.id);
  client.assertOpen();
  if (verified.withheld.length === 0 && accounts.some(({ address }) => address === verified.address))
    keepProfile(services, { ...profile, address: verified.address });
  return verified;
}

async function checkProfiles(
  services: Services,
  profiles: PrivateProfile[],
): Promise<Pick<MessageContent, 'notes' | 'problem'>> {
  if (profiles.length === 0) return {};
  let proven = profiles.length <= MAX_PROFILES_CHECKED;
  for (const profile of profiles.slice(0, MAX_PROFILES_CHECKED)) {
    try {
      if (!(await checkProfile(services, profile)).final) proven = false;
    } catch (error) {
      if (!(error instanceof AppError)) throw error;
      if (error.code === 'profile-mismatch') return { problem: error.message };
      proven = false;
    }
  }
  return { notes: [proven ? t('obyte.chat.profileVerified') : t('obyte.chat.profileUnproven')] };
}

/** A received text as the Inbox shows it. */
export async function contentOf(services: Services, message: string): Promise<MessageContent> {
  const { text: shown, links: all } = extractLinks(message);
  const links = all.filter(
    (link) => !('testnet' in link && link.testnet && services.network.kind === 'main'),
  );
  const assets = links.flatMap((link) =>
    link.kind === 'payment' ? link.transfers.map(({ asset }) => asset) : [],
  );
  const named = await assetNamer(await services.client(), assets);
  return {
    text: shown,
    actions: links.map((link, index) => ({
      id: `link-${index}`,
      data: link.source,
      ...describeLink(link, named),
    })),
    ...(await checkProfiles(
      services,
      links.flatMap((link) => (link.kind === 'profile' ? [link.profile] : [])),
    )),
  };
}
