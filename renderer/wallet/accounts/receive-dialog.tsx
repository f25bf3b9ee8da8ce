import { Link } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import type { AccountView } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Copyable, copyText } from '../../ui/copyable';
import { Dialog } from '../../ui/dialog';
import { SelectField } from '../../ui/fields';
import { Inline } from '../../ui/layout';
import { QrCode } from '../../ui/qr-code';
import { AmountField, typedUnits } from '../amount-field';

export function ReceiveDialog({
  network,
  account,
  onClose,
}: {
  network: NetworkView;
  account: AccountView;
  onClose: () => void;
}): ReactNode {
  const [assetId, setAssetId] = useState(network.coin.id);
  const [typed, setTyped] = useState('');
  const assets = account.balances.map(({ asset }) => asset);
  const asset = assets.find(({ id }) => id === assetId) ?? network.coin;
  const amount = typedUnits(typed, asset)?.toString();
  const { data, error } = useQuery(
    'wallet.writeLink',
    { accountId: account.id, assetId, amount },
    { keepPrevious: true },
  );
  const link = data && data.link !== account.address ? data.link : undefined;

  const actions = (
    <>
      {link && (
        <Button icon={Link} onClick={() => copyText(link)}>
          {t('wallet.receive.copyLink')}
        </Button>
      )}
      <Button variant="primary" onClick={onClose}>
        {t('common.done')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('wallet.receive.title')}
      description={t('wallet.receive.detail', { network: network.name })}
      actions={actions}
      error={error}
      onClose={onClose}
    >
      <Inline justify="center">
        <QrCode value={link ?? account.address} label={t('wallet.receive.qr')} />
      </Inline>
      <Inline justify="center">
        <Copyable value={account.address} label={t('common.copy.address')} />
      </Inline>
      {link && (
        <div className="wallet-pair">
          <AmountField label={t('wallet.receive.amount')} asset={asset} value={typed} onChange={setTyped} />
          {assets.length > 1 && (
            <SelectField
              label={t('wallet.receive.asset')}
              value={assetId}
              options={assets.map(({ id, symbol }) => ({ value: id, label: symbol }))}
              onChange={setAssetId}
            />
          )}
        </div>
      )}
    </Dialog>
  );
}
