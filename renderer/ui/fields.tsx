import { Eye, EyeOff, Search } from 'lucide-react';
import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { IconButton } from './button';
import './fields.css';

interface Labelled {
  label: string;
  /** Keeps the label for screen readers only. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string;
}

interface ControlProps {
  id: string;
  'aria-describedby': string | undefined;
  'aria-invalid': true | undefined;
}

type Edited<Tag extends 'input' | 'textarea' | 'select', Value = string> = Labelled &
  Omit<ComponentProps<Tag>, 'value' | 'onChange'> & { value: Value; onChange: (value: Value) => void };

function Field({
  label,
  hideLabel,
  hint,
  error,
  children,
}: Labelled & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const id = useId();
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'visually-hidden' : 'field-label'}>
        {label}
      </label>
      <div className="field-box">
        {children({ id, 'aria-describedby': noteId, 'aria-invalid': error ? true : undefined })}
      </div>
      {noteId && (
        <div
          id={noteId}
          className={error ? 'field-error small' : 'muted small'}
          role={error ? 'alert' : undefined}
        >
          {error || hint}
        </div>
      )}
    </div>
  );
}

/** `start` and `end` sit inside the box: an icon, a unit, a button. */
export function TextField({
  label,
  hideLabel,
  hint,
  error,
  onChange,
  start,
  end,
  ...rest
}: Edited<'input'> & { start?: ReactNode; end?: ReactNode }): ReactNode {
  return (
    <Field label={label} hideLabel={hideLabel} hint={hint} error={error}>
      {(control) => (
        <>
          {start}
          <input
            dir="auto"
            autoComplete="off"
            spellCheck={false}
            {...control}
            {...rest}
            onChange={(event) => onChange(event.target.value)}
          />
          {end}
        </>
      )}
    </Field>
  );
}

export function PasswordField(props: Edited<'input'>): ReactNode {
  const [shown, setShown] = useState(false);
  const toggle = (
    <IconButton
      small
      icon={shown ? EyeOff : Eye}
      label={shown ? t('common.hidePassword') : t('common.showPassword')}
      onClick={() => setShown(!shown)}
    />
  );
  return <TextField {...props} type={shown ? 'text' : 'password'} end={toggle} />;
}

export function SearchField(props: Edited<'input'>): ReactNode {
  return <TextField type="search" hideLabel placeholder={props.label} start={<Search />} {...props} />;
}

export function TextArea({
  label,
  hideLabel,
  hint,
  error,
  onChange,
  ...rest
}: Edited<'textarea'>): ReactNode {
  return (
    <Field label={label} hideLabel={hideLabel} hint={hint} error={error}>
      {(control) => (
        <textarea
          dir="auto"
          rows={3}
          spellCheck={false}
          {...control}
          {...rest}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function SelectField<Value extends string>({
  label,
  hideLabel,
  hint,
  error,
  onChange,
  options,
  ...rest
}: Edited<'select', Value> & { options: readonly { value: Value; label: string }[] }): ReactNode {
  return (
    <Field label={label} hideLabel={hideLabel} hint={hint} error={error}>
      {(control) => (
        <select {...control} {...rest} onChange={(event) => onChange(event.target.value as Value)}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}
