import { File, FilePlus, FolderOpen, Import, ListX, SearchX, Send, Stamp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Output } from '../../shared/contract/client';
import { formatBytes } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { useQuery } from '../core/use-query';
import { SendDialog } from '../nearby/sending/send-dialog';
import { Button } from '../ui/button';
import { SearchField } from '../ui/fields';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { EmptyState } from '../ui/status';
import { attempt } from '../ui/toasts';
import { importPaths } from './import/imports';
import { Pager } from './pager';
import { StampDialog } from './stamps/stamp-dialog';
import { StampStatus } from './stamps/stamp-status';

const PAGE = 40;

export async function addFiles(paths: string[]): Promise<void> {
  for (const path of paths) await call('library.addFile', { path });
}

function FileRow({ file }: { file: Output<'library.files'>['files'][number] }): ReactNode {
  const { path, name, size, sender, at, stamped } = file;
  const subject = { kind: 'file', id: path } as const;
  const [dialog, setDialog] = useState<'send' | 'stamp'>();
  const close = (): void => setDialog(undefined);
  const actions = (
    <>
      <Button small icon={FolderOpen} onClick={() => attempt(call('app.reveal', { path }))}>
        {t('common.showInFolder')}
      </Button>
      <Menu
        label={t('library.actionsFor', { title: name })}
        items={[
          /\.(tstudio|zip)$/i.test(name) && {
            label: t('library.importing.button'),
            icon: Import,
            onSelect: () => attempt(importPaths([path])),
          },
          { label: t('library.send'), icon: Send, onSelect: () => setDialog('send') },
          { label: t('stamps.stamp'), icon: Stamp, onSelect: () => setDialog('stamp') },
          {
            label: t('library.files.forget'),
            icon: ListX,
            onSelect: () => attempt(call('library.forgetFile', { path })),
          },
        ]}
      />
      {dialog === 'send' && <SendDialog content={{ kind: 'files', paths: [path] }} onClose={close} />}
      {dialog === 'stamp' && <StampDialog subject={subject} title={name} onClose={close} />}
    </>
  );
  const origin =
    sender === null ? t('library.files.added', { at }) : t('library.files.received', { sender, at });
  return (
    <Row icon={File} title={name} detail={`${formatBytes(size)} · ${origin}`} end={actions}>
      {stamped && <StampStatus subject={subject} />}
    </Row>
  );
}

export function FileList(): ReactNode {
  const [{ search, offset }, setQuery] = useState({ search: '', offset: 0 });
  const page = useQuery(
    'library.files',
    { search, offset, limit: PAGE },
    { keepPrevious: true, refreshOn: ['stamps.changed'] },
  );
  const addButton = (
    <Button icon={FilePlus} onClick={() => attempt(pickPaths({ kind: 'files' }).then(addFiles))}>
      {t('library.files.add')}
    </Button>
  );
  if (page.data?.total === 0 && search === '' && !page.loading) {
    return (
      <EmptyState icon={File} title={t('library.files.empty')} actions={addButton}>
        {t('library.files.emptyHint')}
      </EmptyState>
    );
  }
  return (
    <Loaded query={page}>
      {({ files, total }) => (
        <>
          <div className="library-toolbar">
            <SearchField
              label={t('library.files.search')}
              maxLength={200}
              value={search}
              onChange={(typed) => setQuery({ search: typed, offset: 0 })}
            />
            {addButton}
          </div>
          {total === 0 && (
            <EmptyState icon={SearchX} title={t('library.nothingFound')}>
              {t('library.nothingFoundHint')}
            </EmptyState>
          )}
          <List label={t('library.tabs.files')}>
            {files.map((file) => (
              <FileRow key={file.path} file={file} />
            ))}
          </List>
          <Pager
            offset={offset}
            limit={PAGE}
            total={total}
            onChange={(next) => setQuery({ search, offset: next })}
          />
        </>
      )}
    </Loaded>
  );
}
