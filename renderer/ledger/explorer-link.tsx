import type { ReactNode } from 'react';
import type { ExplorerTarget } from '../../shared/contract/explorer';
import { t } from '../../shared/messages/translate';
import { navigate } from '../core/navigation';
import { Button } from '../ui/button';

interface ExplorerLinkProps extends ExplorerTarget {
  networkId: string;
  children?: ReactNode;
}

/** Opens a transaction, block or address on the Ledger screen. */
export function ExplorerLink({
  networkId,
  kind,
  id,
  children = t('explorer.open'),
}: ExplorerLinkProps): ReactNode {
  return (
    <Button variant="link" onClick={() => navigate('ledger', { networkId, kind, id })}>
      {children}
    </Button>
  );
}
