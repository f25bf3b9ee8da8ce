import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { Button, IconButton } from '../../ui/button';
import { Notice } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { dismissReport, useImports } from './imports';

export function ImportStatus(): ReactNode {
  const { running, reports } = useImports();
  const cancel = (
    <Button small onClick={() => attempt(call('library.cancelImports'))}>
      {t('common.cancel')}
    </Button>
  );
  return (
    <>
      {running[0] !== undefined && (
        <Notice tone="accent" actions={cancel}>
          {t('library.importing.running', { name: running[0] })}
        </Notice>
      )}
      {reports.map(({ tone, title, sentences }) => (
        <Notice
          key={title}
          tone={tone}
          title={title}
          actions={
            <IconButton
              small
              icon={X}
              label={t('common.dismissMessage')}
              onClick={() => dismissReport(title)}
            />
          }
        >
          {sentences.join(' ')}
        </Notice>
      ))}
    </>
  );
}
