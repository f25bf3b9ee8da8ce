import type { ReactNode } from 'react';
import './address.css';

/** In full, and spaced in fours for comparing by eye. The spaces are not text, so a copy has none. */
export function Address({ value }: { value: string }): ReactNode {
  const groups = value.includes('-') ? [value] : (value.match(/^0x|.{1,4}/g) ?? []);
  return (
    <span className="address mono" dir="ltr">
      {groups.map((group, position) => (
        <span key={position}>{group}</span>
      ))}
    </span>
  );
}
