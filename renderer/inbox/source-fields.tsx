import type { ReactNode } from 'react';
import type { FieldView, FormValues } from '../../shared/contract/inbox';
import { SelectField, TextField } from '../ui/fields';
import { Checkbox } from '../ui/toggles';

function initialOf({ kind, initial, choices }: FieldView): string {
  return initial ?? (kind === 'check' ? 'no' : (choices?.[0]?.value ?? ''));
}

/** A value for every field, whether the user has touched it or not. */
export function completed(fields: FieldView[], values: FormValues): FormValues {
  return Object.fromEntries(fields.map((field) => [field.name, values[field.name] ?? initialOf(field)]));
}

interface SourceFieldsProps {
  fields: FieldView[];
  values: FormValues;
  onChange: (values: FormValues) => void;
  compact?: boolean;
}

/** The inputs that a source of conversations asks for. */
export function SourceFields({ fields, values, onChange, compact }: SourceFieldsProps): ReactNode {
  return fields.map((field) => {
    const { name, kind, label, hint, choices = [] } = field;
    const value = values[name] ?? initialOf(field);
    const change = (next: string): void => onChange({ ...values, [name]: next });
    const common = { label, hint: compact ? undefined : hint };
    if (kind === 'check')
      return (
        <Checkbox
          key={name}
          {...common}
          checked={value === 'yes'}
          onChange={(on) => change(on ? 'yes' : 'no')}
        />
      );
    if (kind === 'choice')
      return (
        <SelectField
          key={name}
          {...common}
          hideLabel={compact}
          options={choices}
          value={value}
          onChange={change}
        />
      );
    return <TextField key={name} {...common} value={value} onChange={change} />;
  });
}
