import { Check, CircleCheck, Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ConflictView, Version } from '../../../shared/contract/library';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { TextArea } from '../../ui/fields';
import { Inline, Stack } from '../../ui/layout';
import { Loaded } from '../../ui/loaded';
import { EmptyState, ErrorNotice, Notice } from '../../ui/status';
import { chunkName } from '../chunk-name';
import { hasChanges, setConflictEdit, useConflictEdit } from './conflict-edits';
import { Pager } from '../pager';
import { VersionText } from '../version-text';

const wordsOf = ({ readable }: Version): string => readable.replace(/\s+/g, '');

function Conflict({
  id,
  conflict: { path, seen, versions },
  onEdit,
  leaveEdit,
}: {
  id: string;
  conflict: ConflictView;
  onEdit: (version: Version) => void;
  leaveEdit: (then?: () => void) => void;
}): ReactNode {
  const edit = useConflictEdit(id);
  const resolve = useAction(async (chosen: string) => {
    await call('library.resolve', { id, path, seen, text: chosen });
    setConflictEdit(id, undefined);
  });
  return (
    <Stack gap={3}>
      {versions.length > 1 && new Set(versions.map(wordsOf)).size === 1 && (
        <Notice>{t('library.conflicts.onlyLayout')}</Notice>
      )}
      <div className="library-sides">
        {versions.map((version, index) => (
          <section
            key={index}
            className="library-side"
            aria-label={t('library.conflicts.version', { number: index + 1 })}
          >
            <h4>{t('library.conflicts.version', { number: index + 1 })}</h4>
            <VersionText version={version} other={versions[index === 0 ? 1 : 0]} />
            <Inline>
              {/* The second click of a double click would settle the next conflict unseen. */}
              <Button
                small
                icon={Check}
                onClick={({ detail }) => detail < 2 && leaveEdit(() => resolve.run(version.text))}
              >
                {t('library.conflicts.use')}
              </Button>
              <Button
                small
                variant="quiet"
                icon={Pencil}
                disabled={resolve.busy}
                onClick={() => leaveEdit(() => onEdit(version))}
              >
                {t('library.conflicts.edit')}
              </Button>
            </Inline>
          </section>
        ))}
      </div>
      {edit && (
        <>
          <TextArea
            autoFocus
            rows={6}
            readOnly={resolve.busy}
            dir={edit.from.direction}
            label={t('library.conflicts.editLabel')}
            hint={t('library.conflicts.editHint')}
            value={edit.typed}
            onChange={(typed) => setConflictEdit(id, { ...edit, typed })}
          />
          <Inline justify="end">
            <Button onClick={() => leaveEdit()}>{t('common.cancel')}</Button>
            <Button variant="primary" busy={resolve.busy} onClick={() => resolve.run(edit.typed)}>
              {t('library.conflicts.saveEdit')}
            </Button>
          </Inline>
        </>
      )}
      <ErrorNotice error={resolve.error} />
    </Stack>
  );
}

function DiscardDialog({ onDiscard, onClose }: { onDiscard: () => void; onClose: () => void }): ReactNode {
  const actions = (
    <>
      <Button onClick={onClose}>{t('library.conflicts.keepEditing')}</Button>
      <Button variant="danger" onClick={onDiscard}>
        {t('library.conflicts.discard')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('library.conflicts.discardTitle')}
      description={t('library.conflicts.discardHint')}
      actions={actions}
      onClose={onClose}
    />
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
  const edit = useConflictEdit(id);
  const [wanted, setWanted] = useState<number | string>(edit?.conflict.path ?? startAt ?? 0);
  const [asking, setAsking] = useState<{ discard: () => void }>();
  const query = useQuery('library.conflict', { id, at: wanted }, { keepPrevious: true });

  function startEdit(conflict: ConflictView, from: Version): void {
    setWanted(conflict.path);
    setConflictEdit(id, { conflict, from, typed: from.text });
  }

  /** Every way out of an edit but saving it goes through here. */
  function leaveEdit(then?: () => void): void {
    function discard(): void {
      setAsking(undefined);
      setConflictEdit(id, undefined);
      then?.();
    }
    if (hasChanges(edit)) setAsking({ discard });
    else discard();
  }

  // An edit stays in sight even if its conflict was settled from elsewhere.
  const shown = edit && edit.conflict.path !== query.data?.path ? { ...query, data: edit.conflict } : query;
  const done = (
    <Button variant="primary" onClick={onClose}>
      {t('common.done')}
    </Button>
  );
  return (
    <Dialog
      size="wide"
      title={t('library.conflicts.title')}
      description={shown.data && t('library.conflicts.description')}
      onClose={() => leaveEdit(onClose)}
    >
      <Loaded query={shown}>
        {(conflict) =>
          conflict ? (
            <>
              <Inline justify="between">
                <h3>{chunkName(id, conflict.path)}</h3>
                <Pager
                  offset={conflict.position}
                  limit={1}
                  total={conflict.total}
                  onChange={(position) => leaveEdit(() => setWanted(position))}
                />
              </Inline>
              <Conflict
                key={conflict.path + conflict.seen}
                id={id}
                conflict={conflict}
                onEdit={(version) => startEdit(conflict, version)}
                leaveEdit={leaveEdit}
              />
            </>
          ) : (
            <EmptyState icon={CircleCheck} title={t('library.conflicts.done')} actions={done}>
              {t('library.conflicts.doneHint')}
            </EmptyState>
          )
        }
      </Loaded>
      {asking && <DiscardDialog onDiscard={asking.discard} onClose={() => setAsking(undefined)} />}
    </Dialog>
  );
}
