import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { IconButton } from './button';
import { attempt, toast } from './toasts';
import './copyable.css';

export function copyText(text: string): void {
  attempt(navigator.clipboard.writeText(text).then(() => toast(t('common.copied'))));
}

/** An address, a hash or a link in full, with a button that copies it. `label` is the button's: "Copy address". */
export function Copyable({ value, label }: { value: string; label: string }): ReactNode {
  const [copied, setCopied] = useState(false);
  const copy = (): void => attempt(navigator.clipboard.writeText(value).then(() => setCopied(true)));
  return (
    <span className="copyable">
      <span className="mono" dir="ltr">
        {value}
      </span>
      <IconButton
        small
        icon={copied ? Check : Copy}
        label={label}
        onClick={copy}
        onBlur={() => setCopied(false)}
      />
      <span className="visually-hidden" aria-live="polite">
        {copied && t('common.copied')}
      </span>
    </span>
  );
}
