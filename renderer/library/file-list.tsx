import { File, FilePlus, FolderOpen, Import, ListX, SearchX, Send, Stamp } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Output } from '../../shared/contract/client';
import { formatBytes } from '../../shared/format';
import { commonText } from '../../shared/text/common';
import { libraryText } from '../../shared/text/library-window';
import { stampsText } from '../../shared/text/stamps';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { useQuery } from '../core/use-query';
import { SendDialog } from '../nearby/send-dialog';
import { Button } from '../ui/button';
import { SearchField } from '../ui/fields';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Menu } from '../ui/menu';
import { EmptyState } from '../ui/status';
import { attempt } from '../ui/toasts';
import { importPaths } from './imports';
import { Pager } from './pager';
import { StampDialog } from './stamp-dialog';
import { StampStatus } from './stamp-status';

const text = libraryText.files;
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
        {commonText.showInFolder}
      </Button>
      <Menu
        label={libraryText.actionsFor(name)}
        items={[
          /\.(tstudio|zip)$/i.test(name) && {
            label: libraryText.importing.button,
            icon: Import,
            onSelect: () => attempt(importPaths([path])),
          },
          { label: libraryText.send, icon: Send, onSelect: () => setDialog('send') },
          { label: stampsText.stamp, icon: Stamp, onSelect: () => setDialog('stamp') },
          { label: text.forget, icon: ListX, onSelect: () => attempt(call('library.forgetFile', { path })) },
        ]}
      />
      {dialog === 'send' && <SendDialog content={{ kind: 'files', paths: [path] }} onClose={close} />}
      {dialog === 'stamp' && <StampDialog subject={subject} title={name} onClose={close} />}
    </>
  );
  return (
    <Row icon={File} title={name} detail={`${formatBytes(size)} · ${text.origin(sender, at)}`} end={actions}>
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
      {text.add}
    </Button>
  );
  if (page.data?.total === 0 && search === '' && !page.loading) {
    return (
      <EmptyState icon={File} title={text.empty} actions={addButton}>
        {text.emptyHint}
      </EmptyState>
    );
  }
  return (
    <Loaded query={page}>
      {({ files, total }) => (
        <>
          <div className="library-toolbar">
            <SearchField
              label={text.search}
              maxLength={200}
              value={search}
              onChange={(typed) => setQuery({ search: typed, offset: 0 })}
            />
            {addButton}
          </div>
          {total === 0 && (
            <EmptyState icon={SearchX} title={libraryText.nothingFound}>
              {libraryText.nothingFoundHint}
            </EmptyState>
          )}
          <List label={libraryText.tabs.files}>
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
