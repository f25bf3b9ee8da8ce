import { useState, type ReactNode } from 'react';
import type { ExportFormat, ProjectView } from '../../../shared/contract/library';
import { t } from '../../../shared/messages/translate';
import { projectTitle } from '../../../shared/project-names';
import { call } from '../../core/bridge';
import { saveAs } from '../../core/files';
import { FormDialog } from '../../ui/dialog';
import { Notice } from '../../ui/status';
import { Choices } from '../../ui/toggles';

const EXTENSIONS: Record<ExportFormat, string> = { tstudio: 'tstudio', usfm: 'usfm', markdown: 'md' };

export function ExportDialog({ project, onClose }: { project: ProjectView; onClose: () => void }): ReactNode {
  const { id, conflicts } = project;
  const [format, setFormat] = useState<ExportFormat>('tstudio');
  const options = (Object.keys(EXTENSIONS) as ExportFormat[]).map((value) => ({
    value,
    label: t(`library.exporting.formats.${value}.label`),
    hint: t(`library.exporting.formats.${value}.hint`),
  }));
  const isBlocked = format !== 'tstudio' && conflicts > 0;
  return (
    <FormDialog
      title={t('library.exporting.title', { title: projectTitle(project) })}
      submitLabel={t('library.exporting.submit')}
      disabled={isBlocked}
      onClose={onClose}
      onSubmit={() =>
        saveAs(`${id}.${EXTENSIONS[format]}`, (file) => call('library.export', { id, file, format }))
      }
    >
      <Choices label={t('library.exporting.format')} options={options} value={format} onChange={setFormat} />
      {isBlocked && (
        <Notice tone="warning">{t('library.exporting.resolveFirst', { count: conflicts })}</Notice>
      )}
    </FormDialog>
  );
}
