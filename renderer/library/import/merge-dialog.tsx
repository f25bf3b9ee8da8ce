import { useState, type ReactNode } from 'react';
import type { Choice, ChunkChange, Effect, MergePreview, Version } from '../../../shared/contract/library';
import { t } from '../../../shared/messages/translate';
import { projectTitle } from '../../../shared/project-names';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { navigate } from '../../core/navigation';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Inline } from '../../ui/layout';
import { Loaded } from '../../ui/loaded';
import { Badge, Notice, type Tone } from '../../ui/status';
import { chunkName } from '../chunk-name';
import { announce } from './imports';
import { Pager } from '../pager';
import { VersionText } from '../version-text';

const PAGE = 20;
const TONES: Record<Effect, Tone> = {
  conflict: 'warning',
  removed: 'danger',
  changed: 'accent',
  added: 'success',
  kept: 'neutral',
};

function Side({
  label,
  versions,
  other,
}: {
  label: string;
  versions: Version[];
  other?: Version;
}): ReactNode {
  return (
    <div className="library-side">
      <h4>{label}</h4>
      {versions.length === 0 && <VersionText />}
      {versions.map((version, index) => (
        <VersionText key={index} version={version} other={other} />
      ))}
    </div>
  );
}

function Change({
  id,
  change: { path, ours, theirs, onMerge },
}: {
  id: string;
  change: ChunkChange;
}): ReactNode {
  return (
    <li className="stack" data-gap={2}>
      <Inline>
        <h3>{chunkName(id, path)}</h3>
        <Badge tone={TONES[onMerge]}>{t(`library.merge.effects.${onMerge}`)}</Badge>
      </Inline>
      <div className="library-sides">
        <Side label={t('library.merge.yours')} versions={ours} other={theirs[0]} />
        <Side label={t('library.merge.theirs')} versions={theirs} other={ours[0]} />
      </div>
    </li>
  );
}

function Summary({ preview }: { preview: MergePreview }): ReactNode {
  const { effects, finished, related, total, warnings } = preview;
  if (!preview.inLibrary) return <Notice>{t('library.merge.wasRemoved')}</Notice>;
  return (
    <>
      {warnings.length > 0 && <Notice tone="warning">{warnings.join(' ')}</Notice>}
      {!related && effects.conflict > 0 && <Notice>{t('library.merge.unrelated')}</Notice>}
      {total === 0 && <Notice>{t('library.merge.sameText')}</Notice>}
      {total > 0 && effects.kept === total && <Notice>{t('library.merge.nothingNew')}</Notice>}
      <Inline>
        {total > 0 && <strong>{t('library.merge.whatMergeDoes')}</strong>}
        {(Object.keys(TONES) as Effect[])
          .filter((effect) => effects[effect] > 0)
          .map((effect) => (
            <Badge key={effect} tone={TONES[effect]}>
              {t(`library.merge.summary.${effect}`, { count: effects[effect] })}
            </Badge>
          ))}
        {finished.now !== finished.merged && (
          <Badge>{t('library.merge.finished', { now: finished.now, merged: finished.merged })}</Badge>
        )}
      </Inline>
    </>
  );
}

export function MergeDialog({ subject: pendingId, onClose }: AlertDialogProps): ReactNode {
  const [offset, setOffset] = useState(0);
  const [chosen, setChosen] = useState<Choice>();
  const query = useQuery('library.preview', { pendingId, offset, limit: PAGE }, { keepPrevious: true });
  const decide = useAction(async (choice: Choice) => {
    setChosen(choice);
    const project = await call('library.decide', { pendingId, choice });
    announce(project);
    if (project.changeId === null) onClose();
    else navigate('library', { project: project.id });
  });

  const buttons = (['keep', 'replace', 'merge'] as const).map((choice) => (
    <Button
      key={choice}
      variant={choice === 'merge' ? 'primary' : 'secondary'}
      busy={decide.busy && chosen === choice}
      onClick={() => decide.run(choice)}
    >
      {t(`library.merge.choices.${choice}`)}
    </Button>
  ));
  const shown = query.data;
  return (
    <Dialog
      size="wide"
      title={
        shown
          ? t('library.alerts.merge.title', { title: projectTitle(shown.incoming) })
          : t('library.merge.loadingTitle')
      }
      description={
        shown &&
        (shown.sender === null
          ? t('library.merge.fromFile')
          : t('library.merge.fromSender', { sender: shown.sender }))
      }
      actions={!query.loading || shown ? buttons : undefined}
      error={decide.error}
      onClose={onClose}
    >
      <Loaded query={query}>
        {(preview) => (
          <>
            <Summary preview={preview} />
            {preview.total > 0 && (
              <ul
                key={offset}
                className="library-changes"
                aria-label={t('library.merge.changes')}
                tabIndex={0}
              >
                {preview.changes.map((change) => (
                  <Change key={change.path} id={preview.incoming.id} change={change} />
                ))}
              </ul>
            )}
            <Pager offset={offset} limit={PAGE} total={preview.total} onChange={setOffset} />
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
