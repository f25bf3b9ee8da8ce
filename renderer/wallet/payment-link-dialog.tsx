import type { ReactNode } from 'react';
import { walletText } from '../../shared/text/wallet';
import { call } from '../core/bridge';
import type { AlertDialogProps } from '../core/feature';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Fact, Facts } from '../ui/layout';
import { attempt } from '../ui/toasts';
import { Address } from './address';
import { payLink } from './place';

const text = walletText.link;

/** Going on is the user's own choice of the link's network. It only fills in the Send form. */
export function PaymentLinkDialog({ subject, onClose }: AlertDialogProps): ReactNode {
  const { data: link, error } = useQuery('wallet.openedLink', { subject });
  const network = useQuery('networks.list').data?.find(({ id }) => id === link?.networkId);

  function dismiss(): void {
    attempt(call('wallet.dismissLink', { subject }));
    onClose();
  }

  const actions = (
    <>
      <Button onClick={dismiss}>{text.ignore}</Button>
      {link && network && (
        <Button
          variant="primary"
          onClick={() => {
            dismiss();
            payLink(link);
          }}
        >
          {text.open(network.name)}
        </Button>
      )}
    </>
  );
  return (
    <Dialog title={text.title} description={text.detail} actions={actions} error={error} onClose={onClose}>
      {link && network && (
        <Facts>
          <Fact label={walletText.network}>{`${network.name} · ${walletText.kinds[network.kind]}`}</Fact>
          <Fact label={walletText.send.to}>
            <Address value={link.to} />
          </Fact>
        </Facts>
      )}
    </Dialog>
  );
}
