import { FileArchive } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { importPaths } from './imports';
import { t } from '../../../shared/messages/translate';

const describeOrigin = (sender: string | null): string =>
  sender === null ? t('library.alerts.offered.opened') : t('library.alerts.offered.received', { sender });

export function OfferedFilesDialog({ subject: offerId, onClose }: AlertDialogProps): ReactNode {
  const offer = useQuery('library.offeredFiles', { offerId });
  const answer = useAction(async (paths: string[]) => {
    await call('library.closeOffer', { offerId });
    onClose();
    if (paths.length > 0) await importPaths(paths);
  });
  const paths = offer.data?.files.map(({ path }) => path) ?? [];
  const actions = (
    <>
      <Button onClick={() => answer.run([])}>{t('library.importing.notNow')}</Button>
      <Button variant="primary" disabled={paths.length === 0} onClick={() => answer.run(paths)}>
        {t('library.importing.button')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('library.importing.offerTitle')}
      description={offer.data && `${describeOrigin(offer.data.sender)} ${t('library.importing.offerHint')}`}
      actions={actions}
      error={answer.error}
      onClose={onClose}
    >
      <Loaded query={offer}>
        {({ files }) => (
          <List label={t('library.importing.offerFiles')}>
            {files.map(({ path, name }) => (
              <Row key={path} icon={FileArchive} title={name} />
            ))}
          </List>
        )}
      </Loaded>
    </Dialog>
  );
}
