import { useEffect, useState, type ReactNode } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import type { AccountView, LinkView } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { setTrayOpen } from '../../core/navigation';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { SelectField, TextField } from '../../ui/fields';
import { Notice } from '../../ui/status';
import { Address } from '../address';
import { Amount } from '../amount';
import { AmountField, asTyped, typedUnits } from '../amount-field';
import { PayeeField } from './payee-field';
import { keepTyped, payLink, type SendForm, type WantedAmount } from '../screen-state';
import { useReview } from '../confirm/use-review';

interface SendDialogProps extends SendForm {
  network: NetworkView;
  account: AccountView;
  onClose: () => void;
}

/** A contact's whole name stands for the address, as long as no other contact has it too. */
async function addressFor(networkId: string, typed: string): Promise<string> {
  const name = typed.trim().toLowerCase();
  const contacts = await call('wallet.contacts', { networkId });
  const [named, namesake] = contacts.filter((contact) => contact.name.toLowerCase() === name);
  if (!named || namesake) return typed;
  // An address means itself, whoever was given it as a name.
  return call('wallet.checkAddress', { networkId, address: typed }).then(
    () => typed,
    () => named.address,
  );
}

export function SendDialog({ network, account, onClose, ...given }: SendDialogProps): ReactNode {
  const networkId = network.id;
  const [link, setLink] = useState(given.link);
  const [to, setTo] = useState(link?.to ?? given.to ?? '');
  const [assetId, setAssetId] = useState(given.assetId ?? link?.assetId ?? network.coin.id);
  const [wanted, setWanted] = useState<WantedAmount>(
    given.wanted ?? (link?.amount ? { units: link.amount } : { typed: '' }),
  );
  const [memo, setMemo] = useState(given.memo ?? '');
  useEffect(() => keepTyped({ link, to, assetId, wanted, memo }), [link, to, assetId, wanted, memo]);
  const [foreignLink, setForeignLink] = useState<LinkView>();
  const foreignName = useQuery('networks.list').data?.find(({ id }) => id === foreignLink?.networkId)?.name;

  const held = account.balances.find(({ asset }) => asset.id === assetId);
  const typed =
    wanted === 'all' || !held ? '' : 'typed' in wanted ? wanted.typed : asTyped(wanted.units, held.asset);
  const amount = wanted === 'all' ? wanted : held && typedUnits(typed, held.asset)?.toString();

  const readLink = useAction(async (pasted: string) => {
    const read = await call('wallet.readLink', { link: pasted, networkId }).catch(async (error: unknown) => {
      // A link with more in it than this form can hold is offered by its own ledger, as an alert.
      await call('app.open', { target: pasted }).catch(() => {
        throw error;
      });
      onClose();
      setTrayOpen(true);
    });
    if (!read) return;
    if (read.networkId !== networkId) return setForeignLink(read);
    setLink(read);
    setTo(read.to);
    setAssetId(read.assetId);
    setWanted(read.amount ? { units: read.amount } : { typed: '' });
  });
  const addToken = useAction(() => call('wallet.addToken', { networkId, assetId }));
  const order = {
    networkId,
    accountId: account.id,
    assetId,
    memo: memo.trim() || undefined,
    link: link?.link,
  };
  const review = useReview({
    label: t('wallet.send.review'),
    draft:
      amount && held && to.trim() && !foreignLink
        ? async () => call('payments.draft', { ...order, amount, to: await addressFor(networkId, to) })
        : undefined,
    onClose,
  });

  function changeTo(next: string): void {
    setTo(next);
    setLink(undefined);
    setForeignLink(undefined);
    review.clearError();
    readLink.clearError();
    if (/^\s*[a-z-]+:.{20}/i.test(next)) readLink.run(next);
  }

  if (review.confirmation) return review.confirmation;

  const addressError = readLink.error ?? (review.error?.code === 'bad-address' ? review.error : undefined);
  const available = held?.amount && (
    <>
      {t('wallet.send.available')}{' '}
      <Amount units={held.amount} asset={held.asset} kind={network.kind} round="down" />
    </>
  );

  return (
    <Dialog
      title={t('wallet.send.title')}
      description={t('wallet.send.from', { account: account.label, network: network.name })}
      actions={review.actions}
      error={addToken.error ?? (addressError ? undefined : review.error)}
      onSubmit={review.run}
      onClose={onClose}
    >
      {link && <Notice>{t('wallet.send.fromLink')}</Notice>}
      <PayeeField accountId={account.id} value={to} error={addressError?.message} onChange={changeTo} />
      {foreignLink && foreignName && (
        <Notice
          tone="warning"
          actions={
            <Button small onClick={() => payLink(foreignLink)}>
              {t('wallet.send.switchTo', { name: foreignName })}
            </Button>
          }
        >
          {t('wallet.send.otherNetwork', { name: foreignName })}
        </Notice>
      )}
      {!held && (
        <Notice
          tone="warning"
          actions={
            <Button small busy={addToken.busy} onClick={addToken.run}>
              {t('wallet.tokens.add')}
            </Button>
          }
        >
          {t('wallet.send.unknownToken')} <Address value={assetId} />
        </Notice>
      )}
      {held && account.balances.length > 1 && (
        <SelectField
          label={t('wallet.send.asset')}
          value={assetId}
          options={account.balances.map(({ asset }) => ({ value: asset.id, label: asset.symbol }))}
          onChange={(next) => {
            setAssetId(next);
            if (wanted !== 'all') setWanted({ typed });
          }}
        />
      )}
      {held &&
        (wanted === 'all' ? (
          <TextField
            readOnly
            label={t('wallet.amount.label')}
            hint={available}
            value={
              assetId === network.coin.id
                ? t('wallet.send.everything')
                : t('wallet.send.allOf', { symbol: held.asset.symbol })
            }
            onChange={() => undefined}
            end={
              <Button small variant="quiet" onClick={() => setWanted({ typed: '' })}>
                {t('wallet.send.typeAmount')}
              </Button>
            }
          />
        ) : (
          <AmountField
            asset={held.asset}
            hint={available}
            value={typed}
            onChange={(next) => setWanted({ typed: next })}
            end={
              <Button small variant="quiet" onClick={() => setWanted('all')}>
                {t('wallet.amount.all')}
              </Button>
            }
          />
        ))}
      <TextField label={t('wallet.send.note')} value={memo} maxLength={1000} onChange={setMemo} />
    </Dialog>
  );
}
