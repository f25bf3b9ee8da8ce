import { ArrowLeft } from 'lucide-react';
import { useId, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { IconButton } from './button';
import './layout.css';

interface Parent {
  children: ReactNode;
}

interface Spaced extends Parent {
  /** A step of the spacing scale. */
  gap?: 1 | 2 | 3 | 4 | 5;
}

/** Children under each other. */
export function Stack({ gap = 4, children }: Spaced): ReactNode {
  return (
    <div className="stack" data-gap={gap}>
      {children}
    </div>
  );
}

/** Children beside each other, wrapping when narrow. */
export function Inline({
  gap = 2,
  justify,
  children,
}: Spaced & { justify?: 'between' | 'end' | 'center' }): ReactNode {
  return (
    <div className="inline" data-gap={gap} data-justify={justify}>
      {children}
    </div>
  );
}

export function Card({ children }: Parent): ReactNode {
  return <div className="card">{children}</div>;
}

interface TitledProps extends Parent {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
}

interface ScreenProps extends TitledProps {
  onBack?: () => void;
  /** Takes the window's height and leaves the scrolling to the children. */
  fill?: boolean;
}

export function Screen({ title, description, actions, onBack, fill, children }: ScreenProps): ReactNode {
  return (
    <div className="screen" data-fill={fill || undefined}>
      <header className="heading">
        {onBack && <IconButton icon={ArrowLeft} label={t('common.back')} onClick={onBack} />}
        <div className="heading-words">
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {description && <div className="muted">{description}</div>}
        </div>
        {actions && <Inline>{actions}</Inline>}
      </header>
      {children}
    </div>
  );
}

export function Section({ title, description, actions, children }: TitledProps): ReactNode {
  const titleId = useId();
  return (
    <section className="stack" data-gap={3} aria-labelledby={titleId}>
      <div className="heading">
        <div className="heading-words">
          <h2 id={titleId}>{title}</h2>
          {description && <div className="muted small">{description}</div>}
        </div>
        {actions && <Inline>{actions}</Inline>}
      </div>
      {children}
    </section>
  );
}

/** Labelled values: a list of `<Fact>`s. */
export function Facts({ children }: Parent): ReactNode {
  return <dl className="facts">{children}</dl>;
}

export function Fact({ label, children }: Parent & { label: string }): ReactNode {
  return (
    <div className="fact">
      <dt>{label}</dt>
      <dd>{typeof children === 'string' ? <bdi>{children}</bdi> : children}</dd>
    </div>
  );
}
