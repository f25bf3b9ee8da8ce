import type { ProjectView } from '../../../shared/contract/library';
import { t } from '../../../shared/messages/translate';

export const describeProgress = ({ textFiles, finished }: ProjectView): string =>
  t('library.projects.counts', { textFiles, finished });

export const describeOrigin = ({ sender, importedAt: at }: ProjectView): string =>
  sender === null ? t('library.projects.fromFile', { at }) : t('library.projects.fromSender', { sender, at });
