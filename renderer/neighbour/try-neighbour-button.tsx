import { Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { ErrorNotice } from '../ui/status';

export function TryNeighbourButton(): ReactNode {
  const invite = useAction(() => call('neighbour.invite'));
  return (
    <>
      <Button variant="primary" icon={Sparkles} busy={invite.busy} onClick={() => invite.run()}>
        {t('neighbour.invite')}
      </Button>
      <ErrorNotice error={invite.error} />
    </>
  );
}
