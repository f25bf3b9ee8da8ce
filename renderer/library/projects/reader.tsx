import { BookDashed, ChevronLeft, ChevronRight, GitCompare } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { Block, ChapterView, ProjectView, Span } from '../../../shared/contract/library';
import { t } from '../../../shared/messages/translate';
import { chapterName } from '../chunk-name';
import { useQuery } from '../../core/use-query';
import { Button, IconButton } from '../../ui/button';
import { SelectField } from '../../ui/fields';
import { Inline } from '../../ui/layout';
import { Loaded } from '../../ui/loaded';
import { EmptyState } from '../../ui/status';

interface ReaderProps {
  project: ProjectView;
  onResolve: (path: string) => void;
}

function Passage({ block, notes }: { block: Block; notes: Span[] }): ReactNode {
  const Tag = block.style.endsWith('title') ? 'h2' : block.style === 'heading' ? 'h3' : 'p';
  return (
    <Tag dir={block.direction} data-style={block.style} data-conflict={block.conflict && true}>
      {block.spans.map((span, index) =>
        span.kind === 'text' ? (
          span.text
        ) : (
          <sup key={index} data-kind={span.kind} title={span.kind === 'note' ? span.text : undefined}>
            {span.kind === 'verse' ? `${span.text}\u202f` : `[${notes.indexOf(span) + 1}]`}
          </sup>
        ),
      )}
    </Tag>
  );
}

function Page({ blocks, project, onResolve }: ReaderProps & Pick<ChapterView, 'blocks'>): ReactNode {
  const notes = blocks.flatMap(({ spans }) => spans.filter(({ kind }) => kind === 'note'));
  return (
    <article className="card library-page" dir={project.direction}>
      {blocks.map((block, index) => {
        const { conflict } = block;
        return (
          <div key={index}>
            <Passage block={block} notes={notes} />
            {conflict && blocks[index + 1]?.conflict !== conflict && (
              <div className="library-conflict-mark">
                <Button small icon={GitCompare} onClick={() => onResolve(conflict)}>
                  {t('library.reader.inConflict')}
                </Button>
              </div>
            )}
          </div>
        );
      })}
      {notes.length > 0 && (
        <ol className="library-notes" aria-label={t('library.reader.notes')}>
          {notes.map((note, index) => (
            <li key={index}>{note.text}</li>
          ))}
        </ol>
      )}
    </article>
  );
}

export function Reader({ project, onResolve }: ReaderProps): ReactNode {
  const [wanted, setWanted] = useState<string>();
  const top = useRef<HTMLDivElement>(null);
  const query = useQuery('library.read', { id: project.id, chapter: wanted }, { keepPrevious: true });

  function show({ chapters, chapter, blocks }: ChapterView): ReactNode {
    if (chapter === null) {
      return (
        <EmptyState icon={BookDashed} title={t('library.reader.empty')}>
          {t('library.reader.emptyHint')}
        </EmptyState>
      );
    }
    const position = chapters.findIndex(({ id }) => id === chapter);
    const [previous, next] = [chapters[position - 1]?.id, chapters[position + 1]?.id];
    const options = chapters.map(({ id, hasConflict }) => {
      const name = chapterName(id);
      return { value: id, label: hasConflict ? t('library.reader.withConflict', { chapter: name }) : name };
    });
    function readOn(): void {
      setWanted(next);
      top.current?.scrollIntoView({ block: 'center' });
    }
    return (
      <div className="stack" data-gap={3}>
        <div ref={top} className="library-chapters">
          <IconButton
            icon={ChevronLeft}
            label={t('library.reader.previous')}
            disabled={!previous}
            onClick={() => setWanted(previous)}
          />
          <SelectField
            hideLabel
            label={t('library.reader.chapter')}
            options={options}
            value={chapter}
            onChange={setWanted}
          />
          <IconButton
            icon={ChevronRight}
            label={t('library.reader.next')}
            disabled={!next}
            onClick={() => setWanted(next)}
          />
        </div>
        <Page blocks={blocks} project={project} onResolve={onResolve} />
        {next && (
          <Inline justify="end">
            <Button variant="quiet" onClick={readOn}>
              {chapterName(next)}
              <ChevronRight />
            </Button>
          </Inline>
        )}
      </div>
    );
  }
  return <Loaded query={query}>{show}</Loaded>;
}
