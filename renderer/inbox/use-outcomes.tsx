import { useState, type ReactNode } from 'react';
import type { Input } from '../../shared/contract/client';
import type { FormValues, Outcome } from '../../shared/contract/inbox';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { Copyable } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { Fact, Facts, Inline } from '../ui/layout';
import { QrCode } from '../ui/qr-code';
import { attempt } from '../ui/toasts';
import { ConfirmPaymentDialog } from '../wallet/confirm/confirm-payment-dialog';
import { completed, SourceFields } from './source-fields';

type Act = Omit<Input<'inbox.act'>, 'values'>;
type Of<Kind extends Outcome['kind']> = Extract<Outcome, { kind: Kind }>;

interface AskProps {
  form: Of<'form'>;
  onSubmit: (values: FormValues) => Promise<void>;
  onClose: () => void;
}

function Ask({ form: { title, description, fields, submitLabel }, onSubmit, onClose }: AskProps): ReactNode {
  const [values, setValues] = useState<FormValues>({});
  const submit = useAction(() => onSubmit(completed(fields, values)));
  const actions = (
    <>
      <Button onClick={onClose}>{t('common.cancel')}</Button>
      <Button type="submit" variant="primary" busy={submit.busy}>
        {submitLabel}
      </Button>
    </>
  );
  return (
    <Dialog
      error={submit.error}
      onSubmit={submit.run}
      title={title}
      description={description}
      actions={actions}
      onClose={onClose}
    >
      <SourceFields fields={fields} values={values} onChange={setValues} />
    </Dialog>
  );
}

function Show({ shown, onClose }: { shown: Of<'show'>; onClose: () => void }): ReactNode {
  const { title, description, facts, qrCode } = shown;
  const actions = <Button onClick={onClose}>{t('common.done')}</Button>;
  return (
    <Dialog title={title} description={description} actions={actions} onClose={onClose}>
      {qrCode && (
        <Inline justify="center">
          <QrCode value={qrCode} label={t('inbox.qrCode')} />
        </Inline>
      )}
      {facts.length > 0 && (
        <Facts>
          {facts.map(({ label, value, copy }, index) => (
            <Fact key={index} label={label}>
              {copy ? <Copyable value={value} label={t('common.copy.field', { label })} /> : value}
            </Fact>
          ))}
        </Facts>
      )}
    </Dialog>
  );
}

export interface Outcomes {
  /** Runs a source's action, and does what it answers. */
  act: (action: Act) => void;
  dialog: ReactNode;
}

export function useOutcomes(onPrefill?: (text: string) => void): Outcomes {
  const [open, setOpen] = useState<{ outcome: Outcome; action: Act; step: number }>();
  const close = (): void => setOpen(undefined);

  async function run(action: Act, values?: FormValues): Promise<void> {
    const outcome = await call('inbox.act', { ...action, values });
    setOpen((last) => ({ outcome, action, step: (last?.step ?? 0) + 1 }));
    if (outcome.kind === 'prefill') onPrefill?.(outcome.text);
    if (outcome.kind === 'conversation') navigate('inbox', { conversationId: outcome.conversationId });
    if (outcome.kind === 'navigate') navigate(outcome.route.screen, outcome.route.params);
  }

  function dialog(): ReactNode {
    if (!open) return null;
    const { outcome, action, step } = open;
    if (outcome.kind === 'confirm') return <ConfirmPaymentDialog draftId={outcome.draftId} onClose={close} />;
    if (outcome.kind === 'show') return <Show shown={outcome} onClose={close} />;
    if (outcome.kind !== 'form') return null;
    return <Ask key={step} form={outcome} onSubmit={(values) => run(action, values)} onClose={close} />;
  }

  return { act: (action) => attempt(run(action)), dialog: dialog() };
}
