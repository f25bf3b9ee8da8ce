import { X } from 'lucide-react';
import { Dialog as Primitive } from 'radix-ui';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { ErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { useAction } from '../core/use-action';
import { Button, IconButton } from './button';
import { ErrorNotice } from './status';
import './dialog.css';

interface DialogProps {
  title: string;
  description?: ReactNode;
  /** Buttons, the main one last. */
  actions?: ReactNode;
  error?: ErrorView;
  size?: 'normal' | 'wide';
  onClose: () => void;
  /** Called by Enter in a field, and by a button of `type="submit"`. */
  onSubmit?: () => void;
  children?: ReactNode;
}

const FIRST_FIELD = 'input:not([type=checkbox], [type=radio], [readonly], :disabled), textarea';

/** Open while it is rendered. Focus starts in its first text field, never on a button. */
export function Dialog({
  title,
  description,
  actions,
  error,
  size = 'normal',
  onClose,
  onSubmit,
  children,
}: DialogProps): ReactNode {
  const content = useRef<HTMLDivElement>(null);
  const [opener] = useState(() => document.activeElement);
  const errorBox = useRef<HTMLDivElement>(null);
  useEffect(() => void errorBox.current?.scrollIntoView({ block: 'nearest' }), [error]);

  function focusInside(event: Event): void {
    event.preventDefault();
    (content.current?.querySelector<HTMLElement>(FIRST_FIELD) ?? content.current)?.focus();
  }

  function focusOpener(event: Event): void {
    event.preventDefault();
    if (opener instanceof HTMLElement) opener.focus();
  }

  return (
    <Primitive.Root open onOpenChange={onClose}>
      <Primitive.Portal>
        {/* Radix's own overlay injects a style element, which the page's policy forbids. */}
        <div className="dialog-backdrop">
          <Primitive.Content
            ref={content}
            className="dialog"
            data-size={size}
            {...(description ? {} : { 'aria-describedby': undefined })}
            onOpenAutoFocus={focusInside}
            onCloseAutoFocus={focusOpener}
            onInteractOutside={(event) => event.preventDefault()}
          >
            <form
              noValidate
              onSubmit={(event) => {
                event.preventDefault();
                // React passes events through portals, to the dialog that this one was opened from.
                event.stopPropagation();
                onSubmit?.();
              }}
            >
              <div className="dialog-header">
                <div>
                  <Primitive.Title>{title}</Primitive.Title>
                  {description && (
                    <Primitive.Description asChild>
                      <div className="muted">{description}</div>
                    </Primitive.Description>
                  )}
                </div>
                <IconButton small icon={X} label={t('common.close')} onClick={onClose} />
              </div>
              {children}
              {error && (
                <div ref={errorBox} className="dialog-error">
                  <ErrorNotice error={error} />
                </div>
              )}
              {actions && <div className="dialog-actions">{actions}</div>}
            </form>
          </Primitive.Content>
        </div>
      </Primitive.Portal>
    </Primitive.Root>
  );
}

interface FormDialogProps extends Pick<
  DialogProps,
  'title' | 'description' | 'size' | 'onClose' | 'children'
> {
  submitLabel: string;
  /** The dialog closes when this succeeds, and shows the error when it fails. */
  onSubmit: () => Promise<unknown>;
  disabled?: boolean;
  danger?: boolean;
}

/** A question or a short form, with Cancel and one main button. */
export function FormDialog({
  submitLabel,
  onSubmit,
  disabled,
  danger,
  ...dialog
}: FormDialogProps): ReactNode {
  const submit = useAction(() => onSubmit().then(dialog.onClose));
  const actions = (
    <>
      <Button onClick={dialog.onClose}>{t('common.cancel')}</Button>
      <Button type="submit" variant={danger ? 'danger' : 'primary'} busy={submit.busy} disabled={disabled}>
        {submitLabel}
      </Button>
    </>
  );
  return <Dialog {...dialog} actions={actions} error={submit.error} onSubmit={submit.run} />;
}
