import { CircleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import { toErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { Button, IconButton } from './button';
import './toasts.css';

const MAX_SHOWN = 2;
const BRIEF_MS = 5000;
const LINGERING_MS = 15_000;

interface ToastOptions {
  action?: { label: string; run: () => void };
  failed?: boolean;
}

const useToasts = create<{ toasts: (ToastOptions & { id: number; message: string })[] }>(() => ({
  toasts: [],
}));
let lastId = 0;

function dismiss(id: number): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((each) => each.id !== id) }));
}

/** A short message that goes away by itself. */
export function toast(message: string, options: ToastOptions = {}): void {
  const id = ++lastId;
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter((each) => each.message !== message), { ...options, id, message }].slice(
      -MAX_SHOWN,
    ),
  }));
  setTimeout(() => dismiss(id), options.action || options.failed ? LINGERING_MS : BRIEF_MS);
}

/** Lets work run from a button or a menu; a failure is shown as a toast. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error) => toast(toErrorView(error).message, { failed: true }));
}

export function Toasts(): ReactNode {
  const { toasts } = useToasts();
  return (
    <div className="toasts" role="status" aria-live="polite">
      {toasts.map(({ id, message, action, failed }) => (
        <div key={id} className="toast">
          {failed && <CircleAlert className="field-error" />}
          <span>{message}</span>
          {action && (
            <Button
              small
              onClick={() => {
                dismiss(id);
                action.run();
              }}
            >
              {action.label}
            </Button>
          )}
          <IconButton small icon={X} label={t('common.dismissMessage')} onClick={() => dismiss(id)} />
        </div>
      ))}
    </div>
  );
}
