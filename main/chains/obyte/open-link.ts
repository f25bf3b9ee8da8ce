import { formatAmount } from '../../../shared/amounts';
import { t } from '../../../shared/messages/translate';
import type { Chat } from './chat/chat';
import { deviceAddressOf } from './codec/address';
import { sourceHash } from './codec/canonical';
import { badLink, parseUri, type UriContent } from './codec/uri';
import { BYTES } from './codec/unit';
import { GBYTE } from './networks';
import { kindOf } from './posts/post-view';
import type { Services } from './services';
import { asContent } from './wallet/intent';

/** Returns the draft's id. */
export async function draftLink(
  { payments, network }: Services,
  link: Exclude<UriContent, { kind: 'pairing' }>,
  askedBy?: string,
): Promise<string> {
  const { transfers = [], from, singleAddress } = link.kind === 'payment' ? link : {};
  const accounts = await payments.accounts(network.id);
  const accountId = accounts.find(({ address, key }) => address === from && key !== null)?.id;
  const content = asContent({ transfers, posts: link.posts, from, singleAddress });
  return (await payments.draft({ networkId: network.id, accountId, askedBy, content })).id;
}

/** Asks about a link from outside that is more than a plain payment. It contacts nobody. */
export function askAboutLink(services: Services, uri: string, chat: () => Promise<Chat>): void {
  const link = parseUri(uri);
  if (!link) throw badLink(t('obyte.error.notALink'));
  const subject = `link ${sourceHash(uri)}`;
  const common = {
    detail: t('obyte.link.detail', { network: services.network.name }),
    declineLabel: t('obyte.link.dismiss'),
    weighty: false,
  };
  if (link.kind === 'pairing') {
    const { code } = link;
    return services.questions.ask(subject, {
      ...common,
      title: t('obyte.link.pairTitle'),
      explanation: t('obyte.link.pairExplanation'),
      facts: [
        { label: t('obyte.facts.hub'), value: code.hub },
        { label: t('obyte.facts.device'), value: deviceAddressOf(code.pubkey) },
      ],
      acceptLabel: t('obyte.link.pair'),
      accept: async () => ({ conversationId: await (await chat()).pair(code) }),
    });
  }
  if (link.kind === 'payment' && link.transfers.length === 0)
    throw badLink(t('obyte.error.linkWithoutAmount'));
  const transfers = link.kind === 'payment' ? link.transfers : [];
  services.questions.ask(subject, {
    ...common,
    title: t('obyte.link.postTitle'),
    explanation: t('obyte.link.postExplanation'),
    facts: [
      ...transfers.map(({ address, asset, amount }) => ({
        label: t('obyte.facts.pays'),
        value: t('obyte.link.amountTo', {
          amount: asset === BYTES ? formatAmount(amount, GBYTE) : t('obyte.link.anAsset'),
          address,
        }),
      })),
      ...link.posts.map((post) => ({ label: t('obyte.facts.posts'), value: kindOf(post) })),
    ],
    acceptLabel: t('obyte.link.review'),
    accept: async () => ({ draftId: await draftLink(services, link) }),
  });
}
