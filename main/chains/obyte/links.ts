import { formatAmount } from '../../../shared/amounts';
import { obyteErrors } from '../../../shared/text/errors/obyte';
import { obyteText } from '../../../shared/text/obyte';
import type { Chat } from './chat/chat';
import { deviceAddressOf } from './codec/address';
import { sourceHash } from './codec/canonical';
import { badLink, parseUri, type UriContent } from './codec/uri';
import { BYTES } from './codec/unit';
import { GBYTE } from './networks';
import { kindOf } from './posts/post-view';
import type { Services } from './services';
import { asContent } from './wallet/intent';

const { link: text, facts: labels } = obyteText;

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
  if (!link) throw badLink(obyteErrors.notALink);
  const subject = `link ${sourceHash(uri)}`;
  const common = { detail: text.detail(services.network.name), declineLabel: text.dismiss, weighty: false };
  if (link.kind === 'pairing') {
    const { code } = link;
    return services.questions.ask(subject, {
      ...common,
      title: text.pairTitle,
      explanation: text.pairExplanation,
      facts: [
        { label: labels.hub, value: code.hub },
        { label: labels.device, value: deviceAddressOf(code.pubkey) },
      ],
      acceptLabel: text.pair,
      accept: async () => ({ conversationId: await (await chat()).pair(code) }),
    });
  }
  if (link.kind === 'payment' && link.transfers.length === 0) throw badLink(obyteErrors.linkWithoutAmount);
  const transfers = link.kind === 'payment' ? link.transfers : [];
  services.questions.ask(subject, {
    ...common,
    title: text.postTitle,
    explanation: text.postExplanation,
    facts: [
      ...transfers.map(({ address, asset, amount }) => ({
        label: labels.pays,
        value: text.amountTo(asset === BYTES ? formatAmount(amount, GBYTE) : text.anAsset, address),
      })),
      ...link.posts.map((post) => ({ label: labels.posts, value: kindOf(post) })),
    ],
    acceptLabel: text.review,
    accept: async () => ({ draftId: await draftLink(services, link) }),
  });
}
