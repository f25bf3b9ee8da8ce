import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import { commonText } from '../../shared/text/common';
import { IconButton } from './button';
import { attempt, toast } from './toasts';
import './copyable.css';

export function copyText(text: string): void {
  attempt(navigator.clipboard.writeText(text).then(() => toast(commonText.copied)));
}

/** An address, a hash or a link in full, with a button that copies it. `what` names it: "address". */
export function Copyable({ value, what }: { value: string; what: string }): ReactNode {
  return (
    <span className="copyable">
      <span className="mono" dir="ltr">
        {value}
      </span>
      <IconButton small icon={Copy} label={commonText.copy(what)} onClick={() => copyText(value)} />
    </span>
  );
}
