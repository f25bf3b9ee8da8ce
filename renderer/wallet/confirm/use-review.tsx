import { useState, type ReactNode } from 'react';
import type { ErrorView } from '../../../shared/errors';
import { t } from '../../../shared/messages/translate';
import { useAction } from '../../core/use-action';
import { Button } from '../../ui/button';
import { ConfirmPaymentDialog } from './confirm-payment-dialog';

interface ReviewOptions {
  label: string;
  /** Absent until the form is complete. */
  draft: (() => Promise<{ id: string }>) | undefined;
  /** Closes the form: by Cancel, or once its draft is confirmed. */
  onClose: () => void;
}

interface Review {
  run: () => void;
  error: ErrorView | undefined;
  clearError: () => void;
  /** The form's two buttons. */
  actions: ReactNode;
  /** The confirmation dialog, while there is a draft. Cancel there leads back to the form. */
  confirmation: ReactNode;
}

/** The end of every form that leads to a draft. */
export function useReview({ label, draft, onClose }: ReviewOptions): Review {
  const [draftId, setDraftId] = useState<string>();
  const { run, busy, error, clearError } = useAction(async () => setDraftId((await draft?.())?.id));
  const actions = (
    <>
      <Button onClick={onClose}>{t('common.cancel')}</Button>
      <Button type="submit" variant="primary" busy={busy} disabled={!draft}>
        {label}
      </Button>
    </>
  );
  const confirmation = draftId && (
    <ConfirmPaymentDialog draftId={draftId} onConfirmed={onClose} onClose={() => setDraftId(undefined)} />
  );
  return { run, error, clearError, actions, confirmation };
}
