import { useState, type ReactNode } from 'react';
import type { RequestView } from '../../../shared/contract/requests';
import { t, translate } from '../../../shared/messages/translate';
import { requestTitle } from '../../../shared/request-messages';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { SelectField } from '../../ui/fields';
import { Notice } from '../../ui/status';
import { Address } from '../../wallet/address';
import { accountOption } from '../account-option';
import { UnlockFirst } from '../unlock-first';
import { rejectRequest, UnlessOver } from './request-dialog';

function Share({ request, onClose }: { request: RequestView; onClose: () => void }): ReactNode {
  const [chosen, setChosen] = useState<string>();
  const accounts = useQuery('wallet.accounts', { networkId: request.network?.id ?? '' }).data ?? [];
  const account = accounts.find(({ id }) => id === chosen) ?? accounts[0];
  const share = useAction(() =>
    call('requests.shareAccount', { requestId: request.id, accountId: account?.id }).then(onClose),
  );
  const actions = (
    <>
      <Button onClick={() => rejectRequest({ request, onClose })}>{t('requests.review.reject')}</Button>
      <Button variant="primary" busy={share.busy} disabled={!account} onClick={share.run}>
        {t('requests.review.share')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={translate(requestTitle(request))}
      description={t('requests.review.shareDetail')}
      error={share.error}
      actions={actions}
      onClose={onClose}
    >
      {account && (
        <SelectField
          label={t('requests.review.account')}
          hint={<Address value={account.address} />}
          options={accounts.map(accountOption)}
          value={account.id}
          onChange={setChosen}
        />
      )}
      {account?.watchOnly && <Notice tone="warning">{t('requests.watched.warning')}</Notice>}
    </Dialog>
  );
}

export function AccountRequestDialog({ subject: requestId, onClose }: AlertDialogProps): ReactNode {
  const { data: request, error } = useQuery('requests.get', { requestId });
  if (!request) return error && <Dialog title={t('requests.review.title')} error={error} onClose={onClose} />;
  return (
    <UnlockFirst onClose={onClose}>
      <UnlessOver request={request} onClose={onClose}>
        <Share request={request} onClose={onClose} />
      </UnlessOver>
    </UnlockFirst>
  );
}
