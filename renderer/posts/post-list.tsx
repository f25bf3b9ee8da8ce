import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PostView } from '../../shared/contract/posts';
import { formatDateTime } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { ExplorerLink } from '../ledger/explorer-link';
import { IconButton } from '../ui/button';
import { copyText } from '../ui/copyable';
import { Inline } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Phrase } from '../ui/phrase';
import { Badge } from '../ui/status';

const LINES_IN_SIGHT = 6;
const CHARACTERS_IN_SIGHT = 200;

interface PostListProps {
  label: string;
  networkId: string;
  posts: PostView[];
  showAuthor?: boolean;
}

function Lines({ facts }: Pick<PostView, 'facts'>): ReactNode {
  const all = facts.map(({ label, value }) => label + value).join('\n');
  const mayScroll = all.length > CHARACTERS_IN_SIGHT || all.split('\n').length > LINES_IN_SIGHT;
  return (
    <div className="post-lines" tabIndex={mayScroll ? 0 : undefined}>
      {facts.map(({ label, value }, position) => (
        <div key={position} className="post-value" dir="auto">
          {label && <bdi className="muted">{label}: </bdi>}
          <bdi>{value}</bdi>
        </div>
      ))}
    </div>
  );
}

export function PostList({ label, networkId, posts, showAuthor }: PostListProps): ReactNode {
  return (
    <List label={label}>
      {posts.map(({ transactionId, kind, author, time, final, facts }, position) => (
        <Row
          key={`${transactionId} ${position}`}
          title={kind}
          badges={
            <Badge tone={final ? 'success' : 'warning'}>
              {final ? t('posts.final') : t('posts.notFinal')}
            </Badge>
          }
          detail={
            <Inline>
              <span>{formatDateTime(time)}</span>
              {showAuthor && (
                <span className="post-value">
                  <Phrase say={(slot) => t('posts.by', { author: slot })}>
                    <span className="mono">{author}</span>
                  </Phrase>
                </span>
              )}
              <ExplorerLink networkId={networkId} kind="transaction" id={transactionId} />
            </Inline>
          }
          end={
            <IconButton small icon={Copy} label={t('posts.copyId')} onClick={() => copyText(transactionId)} />
          }
        >
          <Lines facts={facts} />
        </Row>
      ))}
    </List>
  );
}
