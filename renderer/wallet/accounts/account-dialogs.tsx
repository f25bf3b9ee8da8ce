import { useState, type ReactNode } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import type { AccountView } from '../../../shared/contract/wallet';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { Button } from '../../ui/button';
import { Copyable } from '../../ui/copyable';
import { Dialog, FormDialog } from '../../ui/dialog';
import { PasswordField, TextField } from '../../ui/fields';
import { Notice } from '../../ui/status';
import { showAccount } from '../screen-state';

export interface AccountDialogProps {
  network: NetworkView;
  account: AccountView;
  onClose: () => void;
}

export function RenameDialog({ account, onClose }: AccountDialogProps): ReactNode {
  const [label, setLabel] = useState(account.label);
  const rename = (): Promise<void> => call('wallet.renameAccount', { accountId: account.id, label });
  return (
    <FormDialog
      title={t('wallet.account.rename')}
      submitLabel={t('common.save')}
      disabled={!label.trim()}
      onSubmit={rename}
      onClose={onClose}
    >
      <TextField label={t('wallet.account.name')} maxLength={80} value={label} onChange={setLabel} />
    </FormDialog>
  );
}

export function WatchDialog({ network, onClose }: AccountDialogProps): ReactNode {
  const [address, setAddress] = useState('');
  const [label, setLabel] = useState('');
  const watch = async (): Promise<void> =>
    showAccount(
      (await call('wallet.watch', { networkId: network.id, address, label: label.trim() || undefined })).id,
    );
  return (
    <FormDialog
      title={t('wallet.account.watch')}
      description={t('wallet.account.watchDetail')}
      submitLabel={t('wallet.account.watchSubmit')}
      disabled={!address.trim()}
      onSubmit={watch}
      onClose={onClose}
    >
      <TextField
        label={t('wallet.account.addressField')}
        maxLength={256}
        value={address}
        onChange={setAddress}
      />
      <TextField label={t('wallet.account.optionalName')} maxLength={80} value={label} onChange={setLabel} />
    </FormDialog>
  );
}

export function AddTokenDialog({ network, onClose }: AccountDialogProps): ReactNode {
  const [assetId, setAssetId] = useState('');
  const addToken = (): Promise<unknown> =>
    call('wallet.addToken', { networkId: network.id, assetId: assetId.trim() });
  return (
    <FormDialog
      title={t('wallet.tokens.add')}
      description={t('wallet.tokens.addDetail')}
      submitLabel={t('wallet.tokens.submit')}
      disabled={!assetId.trim()}
      onSubmit={addToken}
      onClose={onClose}
    >
      <TextField label={t('wallet.tokens.field')} maxLength={256} value={assetId} onChange={setAssetId} />
    </FormDialog>
  );
}

function doneOrSubmit(
  isDone: boolean,
  submit: { label: string; busy: boolean; disabled: boolean },
  onClose: () => void,
): ReactNode {
  return (
    <>
      <Button onClick={onClose}>{isDone ? t('common.done') : t('common.cancel')}</Button>
      {!isDone && (
        <Button type="submit" variant="primary" busy={submit.busy} disabled={submit.disabled}>
          {submit.label}
        </Button>
      )}
    </>
  );
}

export function ImportDialog({ network, onClose }: AccountDialogProps): ReactNode {
  const [secret, setSecret] = useState('');
  const [label, setLabel] = useState('');
  const [warnings, setWarnings] = useState<string[]>();
  const { run, busy, error } = useAction(async () => {
    const imported = await call('wallet.importSecret', {
      networkId: network.id,
      secret,
      label: label.trim() || undefined,
    });
    showAccount(imported.account.id);
    setSecret('');
    if (imported.warnings.length === 0) onClose();
    else setWarnings(imported.warnings);
  });
  return (
    <Dialog
      title={warnings ? t('wallet.account.imported') : t('wallet.account.import')}
      description={t('wallet.account.importDetail')}
      actions={doneOrSubmit(
        !!warnings,
        { label: t('wallet.account.importSubmit'), busy, disabled: !secret },
        onClose,
      )}
      error={error}
      onSubmit={run}
      onClose={onClose}
    >
      {warnings?.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      )) ?? (
        <>
          <PasswordField
            label={network.secretName ?? t('wallet.account.secret')}
            value={secret}
            onChange={setSecret}
          />
          <TextField
            label={t('wallet.account.optionalName')}
            maxLength={80}
            value={label}
            onChange={setLabel}
          />
        </>
      )}
    </Dialog>
  );
}

export function RevealDialog({ network, account, onClose }: AccountDialogProps): ReactNode {
  const [password, setPassword] = useState('');
  const [secret, setSecret] = useState<string>();
  const { run, busy, error } = useAction(async () =>
    setSecret((await call('wallet.revealSecret', { accountId: account.id, password })).secret),
  );
  return (
    <Dialog
      title={network.revealLabel ?? t('wallet.account.reveal')}
      actions={doneOrSubmit(
        secret !== undefined,
        { label: t('wallet.account.revealSubmit'), busy, disabled: !password },
        onClose,
      )}
      error={error}
      onSubmit={run}
      onClose={onClose}
    >
      <Notice tone="warning">{t('wallet.account.revealWarning')}</Notice>
      {secret === undefined ? (
        <PasswordField label={t('wallet.account.password')} value={password} onChange={setPassword} />
      ) : (
        <div className="wallet-secret">
          <Copyable
            value={secret}
            label={t('common.copy.field', { label: network.secretName ?? t('wallet.account.secret') })}
          />
        </div>
      )}
    </Dialog>
  );
}
