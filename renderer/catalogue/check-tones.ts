import type { PublishedFile } from '../../shared/contract/catalogue';
import type { Tone } from '../ui/status';

export const CHECK_TONES: Record<PublishedFile['check'], Tone> = {
  exact: 'success',
  signed: 'neutral',
  unchecked: 'warning',
  forged: 'danger',
};

export const isGenuine = ({ check }: PublishedFile): boolean => check === 'exact' || check === 'signed';
