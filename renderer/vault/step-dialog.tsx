import { useState, type ReactNode } from 'react';
import { errorCode } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Notice } from '../ui/status';
import { Checkbox } from '../ui/toggles';

interface StepDialogProps {
  title: string;
  description?: string;
  submitLabel: string;
  disabled?: boolean;
  /** `replace` is true once the user has agreed to set the present wallet aside. */
  onSubmit: (replace: boolean) => unknown;
  onBack?: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** One step of setting a wallet up. It asks for consent when the core says that the step would replace one. */
export function StepDialog({
  submitLabel,
  disabled,
  onSubmit,
  onBack,
  children,
  ...dialog
}: StepDialogProps): ReactNode {
  const [consent, setConsent] = useState<'unasked' | 'asked' | 'given'>('unasked');
  const submit = useAction(async () => {
    try {
      await onSubmit(consent === 'given');
    } catch (error) {
      if (errorCode(error) !== 'would-replace') throw error;
      setConsent('asked');
    }
  });

  const actions = (
    <>
      <Button onClick={onBack ?? dialog.onClose}>{onBack ? t('common.back') : t('common.cancel')}</Button>
      <Button type="submit" variant="primary" busy={submit.busy} disabled={disabled}>
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog {...dialog} actions={actions} error={submit.error} onSubmit={submit.run}>
      {children}
      {consent !== 'unasked' && (
        <>
          <Notice tone="danger" title={t('vault.replace.title')}>
            {t('vault.replace.detail')}
          </Notice>
          <Checkbox
            label={t('vault.replace.agree')}
            checked={consent === 'given'}
            onChange={(given) => setConsent(given ? 'given' : 'asked')}
          />
        </>
      )}
    </Dialog>
  );
}
