import type { ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Fact, Facts } from '../../ui/layout';
import { attempt } from '../../ui/toasts';
import { Address } from '../address';
import { payLink } from '../screen-state';

/** Asks before switching to a payment link's network. Agreeing only fills in the Send form. */
export function PaymentLinkDialog({ subject, onClose }: AlertDialogProps): ReactNode {
  const { data: link, error } = useQuery('wallet.openedLink', { subject });
  const network = useQuery('networks.list').data?.find(({ id }) => id === link?.networkId);

  function dismiss(): void {
    attempt(call('wallet.dismissLink', { subject }));
    onClose();
  }

  const actions = (
    <>
      <Button onClick={dismiss}>{t('wallet.link.ignore')}</Button>
      {link && network && (
        <Button
          variant="primary"
          onClick={() => {
            dismiss();
            payLink(link);
          }}
        >
          {t('wallet.link.open', { network: network.name })}
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      title={t('wallet.link.title')}
      description={t('wallet.link.detail')}
      actions={actions}
      error={error}
      onClose={onClose}
    >
      {link && network && (
        <Facts>
          <Fact label={t('wallet.network')}>{`${network.name} · ${t(`wallet.kinds.${network.kind}`)}`}</Fact>
          <Fact label={t('wallet.send.to')}>
            <Address value={link.to} />
          </Fact>
        </Facts>
      )}
    </Dialog>
  );
}
