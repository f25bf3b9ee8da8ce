import type { ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { Dialog } from '../../ui/dialog';
import { UnlockFirst } from '../unlock-first';
import { useOnce } from '../use-once';
import { showPairing } from './pairing-dialog';

function Join({ onClose }: { onClose: () => void }): ReactNode {
  const { error } = useOnce(async () => {
    const { url } = await call('links.takeOpened');
    if (url) showPairing(await call('links.join', { url }));
    else onClose();
  });
  return error && <Dialog title={t('links.invitationAlert.title')} error={error} onClose={onClose} />;
}

/** For a pairing URL that was opened from outside. */
export function OpenedInvitationDialog({ onClose }: AlertDialogProps): ReactNode {
  return (
    <UnlockFirst onClose={onClose}>
      <Join onClose={onClose} />
    </UnlockFirst>
  );
}
