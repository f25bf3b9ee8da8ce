import { useId, useState, type ReactNode } from 'react';
import type { CatalogueFilter } from '../../shared/contract/catalogue';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Stack } from '../ui/layout';

interface FilterDialogProps {
  networkId: string;
  initial: CatalogueFilter;
  onApply: (filter: CatalogueFilter) => void;
  onClose: () => void;
}

export function FilterDialog({ networkId, initial, onApply, onClose }: FilterDialogProps): ReactNode {
  const [tag, setTag] = useState(initial.tag ?? '');
  const [channel, setChannel] = useState(initial.channel ?? '');
  const [account, setAccount] = useState(initial.account ?? '');
  const tagList = useId();
  const tags = useQuery('catalogue.tags', { networkId, prefix: tag }, { keepPrevious: true });
  const own = useQuery('wallet.accounts', { networkId }).data?.find(({ watchOnly }) => !watchOnly);

  async function apply(): Promise<void> {
    const checked = account.trim()
      ? await call('wallet.checkAddress', { networkId, address: account })
      : undefined;
    onApply({ tag: tag.trim(), channel: channel.trim(), account: checked?.address });
  }

  return (
    <FormDialog
      title={t('catalogue.filters')}
      description={t('catalogue.filterHint')}
      submitLabel={t('catalogue.apply')}
      onSubmit={apply}
      onClose={onClose}
    >
      <Stack>
        <TextField
          label={t('catalogue.filterBy.tag')}
          value={tag}
          onChange={setTag}
          maxLength={20}
          list={tagList}
        />
        <datalist id={tagList}>
          {tags.data?.map((known) => (
            <option key={known.tag} value={known.tag} />
          ))}
        </datalist>
        <TextField
          label={t('catalogue.filterBy.channel')}
          value={channel}
          onChange={setChannel}
          maxLength={100}
        />
        <TextField
          label={t('catalogue.filterBy.account')}
          hint={t('catalogue.accountHint')}
          value={account}
          onChange={setAccount}
          maxLength={100}
        />
        {own && (
          <Button variant="link" onClick={() => setAccount(own.address)}>
            {t('catalogue.mine')}
          </Button>
        )}
      </Stack>
    </FormDialog>
  );
}
