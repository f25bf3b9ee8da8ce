import type { DraftData } from '../../../shared/contract/payments';
import type { postsCalls } from '../../../shared/contract/posts';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context, Feature } from '../../context';
import type { Ledgers } from '../feature';
import type { Account, Network, Order } from '../ledger';
import type { Posts } from './posts';
import { createQuestions, type Questions } from './questions';

/** `wallet/` and `payments/` lie above this folder, and provide the last two members. */
interface Uses {
  ledgers: Pick<Ledgers, 'open' | 'network'>;
  wallet: { accounts: { list: (networkId: string) => Promise<Account[]> } };
  payments: {
    draft: (request: Partial<Order> & { networkId: string; accountId?: string }) => Promise<DraftData>;
  };
}

const noPosts = ({ name }: Network): AppError =>
  new AppError('unknown-network', msg('posts.error.noPosts', { network: name }));

export function createPosts(
  { alerts }: Pick<Context, 'alerts'>,
  { ledgers, wallet, payments }: Uses,
): Feature<typeof postsCalls> & { questions: Questions } {
  const questions = createQuestions(alerts);

  async function postsOn(networkId: string): Promise<Posts> {
    const network = ledgers.network(networkId);
    // The capability comes first, because opening a practice network starts it.
    const posts = network.capabilities.includes('posts') && (await ledgers.open(networkId)).posts;
    if (!posts) throw noPosts(network);
    return posts;
  }

  return {
    questions,
    handlers: {
      'posts.draft': async ({ networkId, accountId, posts: forms, payment }) => {
        const content = (await postsOn(networkId)).contentOf(forms);
        if (payment?.amount === '0') throw new AppError('bad-post', msg('common.error.zeroAmount'));
        const paid = payment && { ...payment, amount: BigInt(payment.amount) };
        return payments.draft({ ...paid, networkId, accountId, content });
      },
      'posts.own': async ({ networkId, accountId }) => {
        const network = ledgers.network(networkId);
        if (!network.storedPosts) throw noPosts(network);
        const account = (await wallet.accounts.list(networkId)).find(({ id }) => id === (accountId ?? id));
        return account ? network.storedPosts(account) : [];
      },
      'posts.poll': async ({ networkId, pollId }) => (await postsOn(networkId)).poll(pollId),
      'posts.about': async ({ networkId, address }) => (await postsOn(networkId)).about(address),
      'posts.question': ({ subject }) => questions.get(subject),
      'posts.answer': ({ subject, accept }) => questions.answer(subject, accept),
    },
  };
}
