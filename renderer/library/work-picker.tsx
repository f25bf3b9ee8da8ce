import type { ReactNode } from 'react';
import type { Work } from '../../shared/contract/content';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { SelectField } from '../ui/fields';

const idOf = ({ kind, key, sha256 }: Work): string => `${kind}:${key}:${sha256}`;

/** Names what a payment request is for. Nothing while the Library is empty. */
export function WorkPicker({
  value,
  onChange,
}: {
  value: Work | null;
  onChange: (work: Work | null) => void;
}): ReactNode {
  const listed = useQuery('library.works').data ?? [];
  const works = new Map([...listed, ...(value ? [value] : [])].map((work) => [idOf(work), work]));
  if (works.size === 0) return null;
  return (
    <SelectField
      label={t('library.work.label')}
      hint={value && t('library.work.hint')}
      options={[
        { value: '', label: t('library.work.none') },
        ...[...works].map(([id, { title }]) => ({ value: id, label: title })),
      ]}
      value={value ? idOf(value) : ''}
      onChange={(id) => onChange(works.get(id) ?? null)}
    />
  );
}
