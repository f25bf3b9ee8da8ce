import { ChevronRight, FileKey, ListOrdered, Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { Dialog } from '../ui/dialog';
import { List, Row } from '../ui/list';
import { CreateDialog } from './create-dialog';
import { RestoreBackupDialog, RestoreWordsDialog } from './restore-dialogs';

/** `forgot` and `recover` are for a profile whose own wallet cannot be opened. */
export type SetupStart = 'create' | 'restore' | 'forgot' | 'recover';

/** The ways to a wallet, and then the chosen one. */
export function SetupDialog({ start, onClose }: { start: SetupStart; onClose: () => void }): ReactNode {
  const [way, setWay] = useState<'create' | 'words' | 'backup' | undefined>(
    start === 'create' ? start : undefined,
  );
  const leaving = { onClose, onBack: () => setWay(undefined) };
  if (way === 'create') return <CreateDialog onClose={onClose} />;
  if (way === 'words') return <RestoreWordsDialog {...leaving} />;
  if (way === 'backup') return <RestoreBackupDialog {...leaving} />;

  const isShutOut = start !== 'restore';
  const title = start === 'forgot' ? t('vault.ways.forgotTitle') : t('vault.ways.restoreTitle');
  const end = <ChevronRight className="muted" />;
  return (
    <Dialog title={title} description={start === 'forgot' && t('vault.ways.forgotDetail')} onClose={onClose}>
      <List label={title}>
        <Row
          icon={ListOrdered}
          title={t('vault.ways.words')}
          detail={isShutOut ? t('vault.ways.ownWordsDetail') : t('vault.ways.wordsDetail')}
          end={end}
          onOpen={() => setWay('words')}
        />
        <Row
          icon={FileKey}
          title={t('vault.ways.backup')}
          detail={t('vault.ways.backupDetail')}
          end={end}
          onOpen={() => setWay('backup')}
        />
        {isShutOut && (
          <Row
            icon={Plus}
            tone="neutral"
            title={t('vault.ways.fresh')}
            detail={t('vault.ways.freshDetail')}
            end={end}
            onOpen={() => setWay('create')}
          />
        )}
      </List>
    </Dialog>
  );
}
