import { Link2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { navigate } from '../../core/navigation';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { UnlockFirst } from '../unlock-first';
import { useOnce } from '../use-once';
import { showPairing } from './pairing-dialog';

function Begin({ deviceId, onClose }: { deviceId: string; onClose: () => void }): ReactNode {
  const { error, run } = useOnce(async () => {
    const link = await call('links.begin', { deviceId });
    onClose();
    showPairing(link);
  });
  const retry = <Button onClick={run}>{t('common.retry')}</Button>;
  return (
    error && <Dialog title={t('linksScreen.button.link')} error={error} actions={retry} onClose={onClose} />
  );
}

/** For a nearby Satchel: begins a link with its wallet, or leads to the one that there is. */
export function LinkWalletButton({ deviceId }: { deviceId: string }): ReactNode {
  const [linking, setLinking] = useState(false);
  const links = useQuery('links.list').data?.filter((link) => link.deviceIds.includes(deviceId)) ?? [];
  const linked = links.find(({ state }) => state === 'linked');
  const unfinished = links.find(({ state }) => state === 'asking' || state === 'waiting');
  const stop = (): void => setLinking(false);

  function press(): void {
    if (linked) navigate('links', { linkId: linked.id });
    else if (unfinished) showPairing(unfinished);
    else setLinking(true);
  }

  return (
    <>
      <Button small icon={Link2} variant={linked ? 'quiet' : 'secondary'} busy={linking} onClick={press}>
        {linked ? t('linksScreen.button.linked') : t('linksScreen.button.link')}
      </Button>
      {linking && (
        <UnlockFirst onClose={stop}>
          <Begin deviceId={deviceId} onClose={stop} />
        </UnlockFirst>
      )}
    </>
  );
}
