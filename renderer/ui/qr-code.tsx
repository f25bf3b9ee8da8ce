import { useMemo, type ReactNode } from 'react';
import { encode } from 'uqr';
import './qr-code.css';

/** Always dark on white, in either theme: scanners expect it. */
export function QrCode({ value, label }: { value: string; label: string }): ReactNode {
  const { size, data } = useMemo(() => encode(value, { ecc: 'M', border: 3 }), [value]);
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg
      className="qr-code"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
    >
      <path d={squares} />
    </svg>
  );
}
