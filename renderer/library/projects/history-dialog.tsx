import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatDateTime } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import type { ChangeView } from '../../../shared/contract/library';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Section } from '../../ui/layout';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { chunkName } from '../chunk-name';
import { undoChange } from '../import/imports';

function describeChange({ kind, sender }: ChangeView): string {
  if (kind === 'resolved' || kind === 'removed' || kind === 'undone')
    return t(`library.history.kinds.${kind}`);
  return sender === null
    ? t(`library.history.${kind}.fromFile`)
    : t(`library.history.${kind}.fromSender`, { sender });
}

export function HistoryDialog({ id, onClose }: { id: string; onClose: () => void }): ReactNode {
  const history = useQuery('library.history', { id });
  const undo = useAction(async (changeId: number) => {
    await undoChange(changeId);
    onClose();
  });
  return (
    <Dialog
      title={t('library.history.title')}
      description={t('library.history.description')}
      error={undo.error}
      onClose={onClose}
    >
      <Loaded query={history}>
        {({ changes, setAside }) => (
          <>
            <List label={t('library.history.title')}>
              {changes.map((change) => (
                <Row
                  key={change.id}
                  title={describeChange(change)}
                  detail={formatDateTime(change.at)}
                  end={
                    <Button small icon={Undo2} onClick={() => undo.run(change.id)}>
                      {t('common.undo')}
                    </Button>
                  }
                />
              ))}
            </List>
            {setAside.length > 0 && (
              <Section title={t('library.history.setAside')} description={t('library.history.setAsideHint')}>
                <List label={t('library.history.setAside')}>
                  {setAside.map(({ path, text: words }, index) => (
                    <Row key={index} title={chunkName(id, path)}>
                      <p className="library-text" dir="auto">
                        {words.trim()}
                      </p>
                    </Row>
                  ))}
                </List>
              </Section>
            )}
          </>
        )}
      </Loaded>
    </Dialog>
  );
}
