import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Tone } from './status';
import './list.css';

/** A card of `<Row>`s. */
export function List({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <ul className="list" aria-label={label}>
      {children}
    </ul>
  );
}

interface RowProps {
  icon?: LucideIcon;
  tone?: Tone;
  title: string;
  /** Beside the title. */
  badges?: ReactNode;
  detail?: ReactNode;
  /** At the row's end: buttons, a menu, an amount. */
  end?: ReactNode;
  /** Makes the whole row a button. */
  onOpen?: () => void;
  selected?: boolean;
  /** Under the detail: progress, a notice. */
  children?: ReactNode;
}

export function Row({
  icon,
  tone,
  title,
  badges,
  detail,
  end,
  onOpen,
  selected,
  children,
}: RowProps): ReactNode {
  return (
    <li className="row" data-selected={selected || undefined}>
      {icon && <IconTile icon={icon} tone={tone} />}
      <div className="row-words">
        <div className="row-title">
          {onOpen ? (
            <button type="button" className="row-open" aria-current={selected} onClick={onOpen}>
              <bdi>{title}</bdi>
            </button>
          ) : (
            <bdi>{title}</bdi>
          )}
          {badges}
        </div>
        {detail && (
          <div className="muted small">{typeof detail === 'string' ? <bdi>{detail}</bdi> : detail}</div>
        )}
        {children && <div className="row-extra">{children}</div>}
      </div>
      {end && <div className="row-end">{end}</div>}
    </li>
  );
}

export function IconTile({ icon: Icon, tone = 'accent' }: { icon: LucideIcon; tone?: Tone }): ReactNode {
  return (
    <span className="icon-tile" data-tone={tone}>
      <Icon />
    </span>
  );
}
