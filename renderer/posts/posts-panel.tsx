import { Megaphone, Plus, Search } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { SelectField, TextField } from '../ui/fields';
import { Section, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { EmptyState, ErrorNotice, Notice } from '../ui/status';
import { WalletGate } from '../vault/wallet-gate';
import { PostDialog } from './post-dialog';
import { PostList } from './post-list';
import './posts.css';

interface OnNetwork {
  networkId: string;
}

function OwnPosts({ networkId }: OnNetwork): ReactNode {
  const accounts =
    useQuery('wallet.accounts', { networkId }).data?.filter(({ watchOnly }) => !watchOnly) ?? [];
  const [chosenId, setChosenId] = useState<string>();
  const [composing, setComposing] = useState(false);
  const account = accounts.find(({ id }) => id === chosenId) ?? accounts[0];
  const posts = useQuery('posts.own', { networkId, accountId: account?.id });
  const create = (
    <Button variant="primary" icon={Plus} disabled={!account} onClick={() => setComposing(true)}>
      {t('posts.own.create')}
    </Button>
  );
  return (
    <Section title={t('posts.own.title')} description={t('posts.own.description')} actions={create}>
      {account && accounts.length > 1 && (
        <SelectField
          label={t('posts.own.account')}
          options={accounts.map(({ id, label }) => ({ value: id, label }))}
          value={account.id}
          onChange={setChosenId}
        />
      )}
      <Loaded query={posts}>
        {(found) =>
          found.length > 0 ? (
            <PostList label={t('posts.own.title')} networkId={networkId} posts={found} />
          ) : (
            <EmptyState icon={Megaphone} title={t('posts.own.emptyTitle')}>
              {t('posts.own.empty')}
            </EmptyState>
          )
        }
      </Loaded>
      {composing && account && <PostDialog account={account} onClose={() => setComposing(false)} />}
    </Section>
  );
}

function LookUp({ networkId }: OnNetwork): ReactNode {
  const [address, setAddress] = useState('');
  const [asked, setAsked] = useState<string>();
  const lookUp = useQuery(
    'posts.about',
    { networkId, address: asked ?? '' },
    { enabled: asked !== undefined },
  );
  const found = lookUp.data;
  const { profiles = [], attestations = [] } = found ?? {};
  return (
    <Section title={t('posts.lookUp.title')} description={t('posts.lookUp.description')}>
      <form
        className="post-row"
        onSubmit={(event) => {
          event.preventDefault();
          if (address === asked) lookUp.refresh();
          else setAsked(address);
        }}
      >
        <TextField
          hideLabel
          label={t('posts.lookUp.address')}
          placeholder={t('posts.lookUp.address')}
          start={<Search />}
          maxLength={256}
          value={address}
          onChange={setAddress}
        />
        <Button type="submit" busy={lookUp.loading} disabled={!address.trim()}>
          {t('posts.lookUp.submit')}
        </Button>
      </form>
      <ErrorNotice error={lookUp.error} />
      {found && (
        <Notice>
          {profiles.length + attestations.length > 0 ? t('posts.lookUp.caveat') : t('posts.lookUp.nothing')}
        </Notice>
      )}
      {profiles.length > 0 && (
        <PostList label={t('posts.lookUp.profiles')} networkId={networkId} posts={profiles} />
      )}
      {attestations.length > 0 && (
        <PostList
          showAuthor
          label={t('posts.lookUp.attestations')}
          networkId={networkId}
          posts={attestations}
        />
      )}
    </Section>
  );
}

/** For a network with the capability `posts`. Looking up needs no wallet. */
export function PostsPanel({ networkId }: OnNetwork): ReactNode {
  return (
    <Stack key={networkId} gap={5}>
      <LookUp networkId={networkId} />
      <WalletGate>
        <OwnPosts networkId={networkId} />
      </WalletGate>
    </Stack>
  );
}
