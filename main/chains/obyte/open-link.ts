import { formatAmount } from '../../../shared/amounts';
import { msg } from '../../../shared/messages/message';
import type { Questions } from '../../ledgers/posts/questions';
import type { PaymentPath } from '../../payments/payments';
import type { Wallet } from '../../wallet/wallet';
import type { Chat } from './chat/chat';
import { deviceAddressOf } from './codec/address';
import { sourceHash } from './codec/canonical';
import { BYTES } from './codec/unit';
import { badLink, parseUri, type UriContent } from './codec/uri';
import { GBYTE, type ObyteNetwork } from './networks';
import { labelOf } from './posts/post-view';
import { asContent } from './wallet/intent';

export interface DraftUses {
  network: ObyteNetwork;
  wallet: Pick<Wallet, 'accounts'>;
  payments: Pick<PaymentPath, 'draft'>;
}

interface Uses extends DraftUses {
  questions: Pick<Questions, 'ask'>;
  chat: () => Promise<Pick<Chat, 'pair'>>;
}

/** Returns the draft's id. */
export async function draftLink(
  { network, wallet, payments }: DraftUses,
  link: Exclude<UriContent, { kind: 'pairing' }>,
  askedBy?: string,
): Promise<string> {
  const { transfers = [], from, singleAddress } = link.kind === 'payment' ? link : {};
  const accounts = await wallet.accounts.list(network.id);
  const accountId = accounts.find(({ address, key }) => address === from && key !== null)?.id;
  const content = asContent({ transfers, posts: link.posts, from, singleAddress });
  return (await payments.draft({ networkId: network.id, accountId, askedBy, content })).id;
}

/** Asks about a link from outside that is more than a plain payment. It contacts nobody. */
export function askAboutLink({ questions, chat, ...uses }: Uses, uri: string): void {
  const link = parseUri(uri);
  if (!link) throw badLink(msg('obyte.linkFault.notALink'));
  const subject = `link ${sourceHash(uri)}`;
  const common = {
    detail: msg('obyte.link.detail', { network: uses.network.name }),
    declineLabel: msg('obyte.link.dismiss'),
    weighty: false,
  };
  if (link.kind === 'pairing') {
    const { code } = link;
    return questions.ask(subject, {
      ...common,
      title: msg('obyte.link.pairTitle'),
      explanation: msg('obyte.link.pairExplanation'),
      facts: [
        { label: msg('obyte.facts.hub'), value: code.hub },
        { label: msg('obyte.facts.device'), value: deviceAddressOf(code.pubkey) },
      ],
      acceptLabel: msg('obyte.chat.pair'),
      accept: async () => ({ conversationId: await (await chat()).pair(code) }),
    });
  }
  if (link.kind === 'payment' && link.transfers.length === 0) throw badLink(msg('obyte.linkFault.noAmount'));
  const transfers = link.kind === 'payment' ? link.transfers : [];
  questions.ask(subject, {
    ...common,
    title: msg('obyte.link.postTitle'),
    explanation: msg('obyte.link.postExplanation'),
    facts: [
      ...transfers.map(({ address, asset, amount }) => ({
        label: msg('obyte.facts.pays'),
        value:
          asset === BYTES
            ? msg('obyte.link.amountTo', { amount: formatAmount(amount, GBYTE), address })
            : msg('obyte.link.assetTo', { address }),
      })),
      ...link.posts.map((post) => ({ label: msg('obyte.facts.posts'), value: labelOf(post) })),
    ],
    acceptLabel: msg('obyte.link.review'),
    accept: async () => ({ draftId: await draftLink(uses, link) }),
  });
}
