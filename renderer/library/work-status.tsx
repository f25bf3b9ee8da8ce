import type { ReactNode } from 'react';
import type { Work } from '../../shared/contract/library';
import { libraryText } from '../../shared/text/library-window';
import { useQuery } from '../core/use-query';
import { Stack } from '../ui/layout';
import { ErrorNotice, Notice } from '../ui/status';
import { StampStatus } from './stamp-status';

const text = libraryText.work;

/** Tells a payer whether exactly the content that a request names was received, and when it was stamped. */
export function WorkStatus({ work }: { work: Work }): ReactNode {
  const { data: status, error } = useQuery('library.checkWork', work);
  if (error) return <ErrorNotice error={error} />;
  if (!status) return <Notice title={text.title(work.title)}>{text.checking}</Notice>;
  if (status.state !== 'received') {
    return (
      <Notice tone="warning" title={text.title(work.title)}>
        {status.state === 'other-version' ? text.otherVersion(status.sender, status.at) : text.notReceived}
      </Notice>
    );
  }
  return (
    <Stack gap={2}>
      {/* Under our own name for it: the asker's could pass a small work off as a large one. */}
      <Notice tone={status.held ? 'success' : 'warning'} title={text.title(status.title)}>
        {text.received(status.sender, status.at)} {!status.held && text.notHeld}
      </Notice>
      <StampStatus subject={{ kind: work.kind, id: status.path ?? work.key }} sha256={work.sha256} />
    </Stack>
  );
}
