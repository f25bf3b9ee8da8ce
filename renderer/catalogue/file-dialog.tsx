import { Download } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { CatalogueFilter, PublishedFile } from '../../shared/contract/catalogue';
import { formatDateTime, isolate } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { ExplorerLink } from '../ledger/explorer-link';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Fact, Facts, Inline, Stack } from '../ui/layout';
import { Notice } from '../ui/status';
import { toast } from '../ui/toasts';
import { WalletGate } from '../vault/wallet-gate';
import { ConfirmPaymentDialog } from '../wallet/confirm/confirm-payment-dialog';
import { CHECK_TONES, isGenuine } from './check-tones';

interface FileDialogProps {
  networkId: string;
  file: PublishedFile;
  onFilter: (filter: CatalogueFilter) => void;
  onClose: () => void;
}

function FileFacts({ networkId, file, onFilter }: Omit<FileDialogProps, 'onClose'>): ReactNode {
  const link = (name: keyof CatalogueFilter, value: string): ReactNode => (
    <Button key={value} variant="link" onClick={() => onFilter({ [name]: value })}>
      <bdi>{value}</bdi>
    </Button>
  );
  return (
    <Facts>
      <Fact label={t('catalogue.details.file')}>
        {t('catalogue.details.fileValue', { name: file.fileName, size: file.size })}
      </Fact>
      <Fact label={t('catalogue.filterBy.account')}>{link('account', file.publisher)}</Fact>
      {file.channel && <Fact label={t('catalogue.filterBy.channel')}>{link('channel', file.channel)}</Fact>}
      {file.tags.length > 0 && (
        <Fact label={t('catalogue.popularTags')}>
          <Inline gap={3}>{file.tags.map((tag) => link('tag', tag))}</Inline>
        </Fact>
      )}
      {file.publishedAt !== undefined && (
        <Fact label={t('catalogue.details.publishedAt')}>
          <Inline gap={3}>
            {formatDateTime(file.publishedAt)}
            <ExplorerLink networkId={networkId} kind="transaction" id={file.id} />
          </Inline>
        </Fact>
      )}
      <Fact label={t('catalogue.details.everyNode')}>
        {t('catalogue.details.until', { time: file.keptUntil })}
        {!file.canExtend && <p className="muted small">{t('catalogue.details.fullyExtended')}</p>}
      </Fact>
      <Fact label={t('catalogue.details.thisNode')}>
        {file.nodeKeepsUntil === null
          ? t('catalogue.details.forEver')
          : t('catalogue.details.until', { time: file.nodeKeepsUntil })}
      </Fact>
    </Facts>
  );
}

export function FileDialog({ networkId, file, onFilter, onClose }: FileDialogProps): ReactNode {
  const [draftId, setDraftId] = useState<string>();
  const [needsWallet, setNeedsWallet] = useState(false);
  const isUnlocked = useQuery('vault.status').data?.state === 'unlocked';
  const which = { networkId, id: file.id };
  const extend = useAction(async () =>
    isUnlocked ? setDraftId((await call('catalogue.draftExtend', which)).id) : setNeedsWallet(true),
  );
  const download = useAction(async () => {
    const { path } = await call('catalogue.download', which);
    const tab = path === undefined ? 'projects' : 'files';
    toast(t('catalogue.details.inLibrary'), {
      action: { label: t('catalogue.details.openLibrary'), run: () => navigate('library', { tab }) },
    });
    onClose();
  });

  if (draftId) return <ConfirmPaymentDialog draftId={draftId} onClose={() => setDraftId(undefined)} />;
  if (needsWallet && !isUnlocked)
    return (
      <Dialog title={isolate(file.name)} onClose={() => setNeedsWallet(false)}>
        <WalletGate />
      </Dialog>
    );
  const actions = isGenuine(file) && (
    <>
      <Button disabled={!file.canExtend} busy={extend.busy} onClick={extend.run}>
        {t('catalogue.details.extend')}
      </Button>
      <Button variant="primary" icon={Download} busy={download.busy} onClick={download.run}>
        {t('catalogue.details.download')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={isolate(file.name)}
      actions={actions}
      error={download.error ?? extend.error}
      onClose={onClose}
    >
      <Stack>
        {isGenuine(file) && file.description && (
          <p className="catalogue-description" dir="auto">
            {file.description}
          </p>
        )}
        <Notice tone={CHECK_TONES[file.check]}>{t(`catalogue.checks.${file.check}.detail`)}</Notice>
        {isGenuine(file) && <FileFacts networkId={networkId} file={file} onFilter={onFilter} />}
      </Stack>
    </Dialog>
  );
}
