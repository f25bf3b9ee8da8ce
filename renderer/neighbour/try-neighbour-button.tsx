import type { ReactNode } from 'react';

export function TryNeighbourButton(): ReactNode {
  return null;
}
