import { ArrowDownToLine, ArrowUpFromLine, BookOpen, Copy, FolderOpen, RotateCw, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { TransferState, TransferView } from '../../../shared/contract/transfers';
import { transferFacts, transferProgress, transferTitle } from '../../../shared/describe-transfer';
import { formatWhen } from '../../../shared/format';
import { t, translate } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { navigate, openAlert } from '../../core/navigation';
import { Button, IconButton } from '../../ui/button';
import { copyText } from '../../ui/copyable';
import { FormDialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { Stack } from '../../ui/layout';
import { Row } from '../../ui/list';
import { Badge, Progress, type Tone } from '../../ui/status';
import { attempt } from '../../ui/toasts';

const ENDED: TransferState[] = ['done', 'declined', 'cancelled', 'failed'];
const TONES: Partial<Record<TransferState, Tone>> = {
  active: 'accent',
  done: 'success',
  interrupted: 'warning',
  failed: 'danger',
};

interface Props {
  transfer: TransferView;
  canRemove?: boolean;
}

export const hasEnded = ({ state }: TransferView): boolean => ENDED.includes(state);

function stateLabel({ state, direction }: TransferView): string {
  if (state === 'active') return t(`nearby.transfers.active.${direction}`);
  if (state === 'done') return t(`nearby.transfers.done.${direction}`);
  return t(`nearby.transfers.states.${state}`);
}

function RetryButton({ transfer: { id, reason } }: Props): ReactNode {
  const [pin, setPin] = useState<string>();
  const needsPin = reason?.code === 'pin-needed' || reason?.code === 'pin-wrong';
  return (
    <>
      <Button
        small
        icon={RotateCw}
        onClick={() => (needsPin ? setPin('') : attempt(call('transfers.retry', { id })))}
      >
        {needsPin ? t('nearby.transfers.enterPin') : t('nearby.transfers.retry')}
      </Button>
      {pin !== undefined && (
        <FormDialog
          title={t('nearby.transfers.pinTitle')}
          submitLabel={t('nearby.send.send')}
          disabled={!pin}
          onSubmit={() => call('transfers.retry', { id, pin })}
          onClose={() => setPin(undefined)}
        >
          <TextField label={t('nearby.transfers.pin')} maxLength={64} value={pin} onChange={setPin} />
        </FormDialog>
      )}
    </>
  );
}

function ResultButton({
  transfer: { path, project, direction, deviceName, text: received },
}: Props): ReactNode {
  if (received !== null)
    return (
      <Button small icon={Copy} onClick={() => copyText(received)}>
        {t('nearby.transfers.copy')}
      </Button>
    );
  if (path)
    return (
      <Button small icon={FolderOpen} onClick={() => attempt(call('app.reveal', { path }))}>
        {t('common.showInFolder')}
      </Button>
    );
  return (
    project && (
      <Button
        small
        icon={BookOpen}
        onClick={() =>
          navigate('library', { project: project.id, ...(direction === 'in' && { from: deviceName }) })
        }
      >
        {t('nearby.transfers.openLibrary')}
      </Button>
    )
  );
}

function Actions({ transfer, canRemove }: Props): ReactNode {
  const { id, direction, state } = transfer;
  if (direction === 'in' && state === 'waiting')
    return (
      <Button small variant="primary" onClick={() => openAlert({ kind: 'offer', subject: id })}>
        {t('nearby.transfers.review')}
      </Button>
    );
  return (
    <>
      {transfer.canRetry && <RetryButton transfer={transfer} />}
      {hasEnded(transfer) && (state === 'done' || (direction === 'in' && transfer.path)) && (
        <ResultButton transfer={transfer} />
      )}
      {!hasEnded(transfer) && (
        <Button small onClick={() => attempt(call('transfers.cancel', { id }))}>
          {t('common.cancel')}
        </Button>
      )}
      {hasEnded(transfer) && canRemove && (
        <IconButton
          small
          icon={X}
          label={t('nearby.transfers.remove')}
          onClick={() => attempt(call('transfers.clear', { id }))}
        />
      )}
    </>
  );
}

export function TransferRow({ transfer, canRemove }: Props): ReactNode {
  const { direction, state, deviceName, bytes, bytesDone, reason } = transfer;
  const tone = TONES[state] ?? 'neutral';
  const isUnderWay = state === 'active' || state === 'interrupted';
  const notes = [
    isUnderWay && translate(transferProgress(transfer)),
    state === 'interrupted' && reason && reason.code !== 'source-changed'
      ? t('nearby.transfers.paused', { reason: reason.message })
      : reason?.message,
    transfer.sourceChanged && !hasEnded(transfer) && t('sharing.sourceChanged'),
    transfer.leftOut > 0 && t('sharing.leftOut', { count: transfer.leftOut }),
  ].filter((note) => typeof note === 'string');
  const shownText = state === 'done' || direction === 'out' ? transfer.text : null;
  const facts = state === 'preparing' || bytes === null ? [] : transferFacts(transfer).map(translate);
  return (
    <Row
      icon={direction === 'in' ? ArrowDownToLine : ArrowUpFromLine}
      tone={tone}
      title={translate(transferTitle(transfer))}
      badges={<Badge tone={tone}>{stateLabel(transfer)}</Badge>}
      detail={[
        direction === 'in'
          ? t('nearby.transfers.from', { name: deviceName })
          : t('nearby.transfers.to', { name: deviceName }),
        ...facts,
        formatWhen(transfer.startedAt),
      ].join(' · ')}
      end={<Actions transfer={transfer} canRemove={canRemove} />}
    >
      {(notes.length > 0 || shownText !== null) && (
        <Stack gap={1}>
          {isUnderWay && (
            <Progress label={t('nearby.transfers.progress')} fraction={bytes ? bytesDone / bytes : 0} />
          )}
          {notes.map((note, index) => (
            <p key={index} className="small numeric">
              {note}
            </p>
          ))}
          {shownText !== null && (
            <p className="shared-text small" dir="auto" tabIndex={0}>
              {shownText}
            </p>
          )}
        </Stack>
      )}
    </Row>
  );
}
