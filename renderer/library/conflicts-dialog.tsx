import { Check, CircleCheck, Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ConflictView, Version } from '../../shared/contract/library';
import { commonText } from '../../shared/text/common';
import { libraryText } from '../../shared/text/library-window';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { TextArea } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { EmptyState, ErrorNotice, Notice } from '../ui/status';
import { chunkName } from './chunk-name';
import { Pager } from './pager';
import { VersionText } from './version-text';

const text = libraryText.conflicts;

const wordsOf = ({ readable }: Version): string => readable.replace(/\s+/g, '');

function Conflict({
  id,
  conflict: { path, seen, versions },
}: {
  id: string;
  conflict: ConflictView;
}): ReactNode {
  const [edited, setEdited] = useState<Version>();
  const resolve = useAction((chosen: string) => call('library.resolve', { id, path, seen, text: chosen }));
  return (
    <Stack gap={3}>
      {versions.length > 1 && new Set(versions.map(wordsOf)).size === 1 && <Notice>{text.onlyLayout}</Notice>}
      <div className="library-sides">
        {versions.map((version, index) => (
          <section key={index} className="library-side" aria-label={text.version(index + 1)}>
            <h4>{text.version(index + 1)}</h4>
            <VersionText version={version} other={versions[index === 0 ? 1 : 0]} />
            <Inline>
              {/* The second click of a double click would settle the next conflict unseen. */}
              <Button small icon={Check} onClick={({ detail }) => detail < 2 && resolve.run(version.text)}>
                {text.use}
              </Button>
              <Button small variant="quiet" icon={Pencil} onClick={() => setEdited(version)}>
                {text.edit}
              </Button>
            </Inline>
          </section>
        ))}
      </div>
      {edited && (
        <>
          <TextArea
            autoFocus
            rows={6}
            dir={edited.direction}
            label={text.editLabel}
            hint={text.editHint}
            value={edited.text}
            onChange={(typed) => setEdited({ ...edited, text: typed })}
          />
          <Inline justify="end">
            <Button onClick={() => setEdited(undefined)}>{commonText.cancel}</Button>
            <Button variant="primary" busy={resolve.busy} onClick={() => resolve.run(edited.text)}>
              {text.saveEdit}
            </Button>
          </Inline>
        </>
      )}
      <ErrorNotice error={resolve.error} />
    </Stack>
  );
}

export function ConflictsDialog({
  id,
  startAt,
  onClose,
}: {
  id: string;
  startAt?: string;
  onClose: () => void;
}): ReactNode {
  const [wanted, setWanted] = useState<number | string>(startAt ?? 0);
  const query = useQuery('library.conflict', { id, at: wanted }, { keepPrevious: true });
  const done = (
    <Button variant="primary" onClick={onClose}>
      {commonText.done}
    </Button>
  );
  return (
    <Dialog size="wide" title={text.title} description={query.data && text.description} onClose={onClose}>
      <Loaded query={query}>
        {(conflict) =>
          conflict ? (
            <>
              <Inline justify="between">
                <h3>{chunkName(id, conflict.path)}</h3>
                <Pager offset={conflict.position} limit={1} total={conflict.total} onChange={setWanted} />
              </Inline>
              <Conflict key={conflict.path + conflict.seen} id={id} conflict={conflict} />
            </>
          ) : (
            <EmptyState icon={CircleCheck} title={text.done} actions={done}>
              {text.doneHint}
            </EmptyState>
          )
        }
      </Loaded>
    </Dialog>
  );
}
