import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { ErrorView } from '../../shared/errors';
import { formatCount } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import './status.css';

export type Tone = 'neutral' | 'accent' | 'success' | 'warning' | 'danger';

const TONE_ICONS: Record<Tone, LucideIcon> = {
  neutral: Info,
  accent: Info,
  success: CircleCheck,
  warning: TriangleAlert,
  danger: CircleAlert,
};

export function Badge({
  tone = 'neutral',
  icon: Icon,
  children,
}: {
  tone?: Tone;
  icon?: LucideIcon;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {Icon && <Icon />}
      {children}
    </span>
  );
}

/** How many things wait; nothing at zero. */
export function Count({ value }: { value: number | undefined }): ReactNode {
  return value ? <span className="count">{formatCount(value)}</span> : null;
}

interface NoticeProps {
  tone?: Tone;
  title?: string;
  actions?: ReactNode;
  children?: ReactNode;
}

export function Notice({ tone = 'neutral', title, actions, children }: NoticeProps): ReactNode {
  const Icon = TONE_ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : undefined}>
      <Icon />
      <div className="notice-words">
        {title && <strong>{title}</strong>}
        {children && <div>{children}</div>}
      </div>
      {actions && <div className="notice-actions">{actions}</div>}
    </div>
  );
}

export function ErrorNotice({
  error,
  actions,
}: {
  error: ErrorView | undefined;
  actions?: ReactNode;
}): ReactNode {
  return (
    error && (
      <Notice tone="danger" actions={actions}>
        {error.message}
      </Notice>
    )
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** What to do next, in a sentence or two. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps): ReactNode {
  return (
    <div className="empty-state">
      <span className="empty-state-icon">
        <Icon />
      </span>
      <h2>{title}</h2>
      {children && <div className="muted">{children}</div>}
      {actions && <div className="empty-state-actions">{actions}</div>}
    </div>
  );
}

/** `fraction` runs from 0 to 1. */
export function Progress({ fraction, label }: { fraction: number; label: string }): ReactNode {
  return <progress className="progress" aria-label={label} value={fraction} />;
}

/** Most answers come sooner, and a spinner would only flash. */
const SPIN_AFTER_MS = 200;

export function Loading({ children }: { children?: string }): ReactNode {
  const [isSlow, setSlow] = useState(children !== undefined);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), SPIN_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <div className="loading" role="status">
      {isSlow && <LoaderCircle className="spinning" />}
      {children ?? <span className="visually-hidden">{t('common.loading')}</span>}
    </div>
  );
}
