import type { PollView, PostData, PostForm } from '../../../shared/contract/posts';
import type { Content } from '../ledger';

/** Public posts on one network, while it is on. Ids and addresses come as they were typed. */
export interface Posts {
  /** What a transaction with all of these posts carries. Throws if the ledger would not take one of them. */
  contentOf(forms: PostForm[]): Content;
  /** Throws `no-such-poll`. */
  poll(pollId: string): Promise<PollView>;
  /** What an address says about itself, and what others have attested about it. */
  about(address: string): Promise<{ profiles: PostData[]; attestations: PostData[] }>;
}
