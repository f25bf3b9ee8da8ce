import type { ReactNode } from 'react';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { openAlert } from '../../core/navigation';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { Loading, Notice } from '../../ui/status';
import { attempt } from '../../ui/toasts';

export function beginVerifying(deviceId: string): void {
  attempt(
    call('peers.verify', { deviceId }).then(() => openAlert({ kind: 'verify-device', subject: deviceId })),
  );
}

export function VerifyDialog({ subject: deviceId, onClose }: AlertDialogProps): ReactNode {
  const comparison = useQuery('peers.verification', { deviceId }).data;
  const code = comparison?.code ?? '';
  const state = comparison?.state;
  const answer = useAction((matches: boolean) =>
    call('peers.answerVerification', { deviceId, code, matches }),
  );
  const actions =
    state === 'comparing' ? (
      <>
        <Button onClick={() => answer.run(false)}>{t('nearby.verify.differ')}</Button>
        <Button variant="primary" onClick={() => answer.run(true)}>
          {t('nearby.verify.match')}
        </Button>
      </>
    ) : (
      <Button onClick={onClose}>{t('common.done')}</Button>
    );
  return (
    <Dialog
      title={
        comparison ? t('nearby.verify.title', { name: comparison.deviceName }) : t('nearby.verify.overTitle')
      }
      description={state === 'comparing' && t('nearby.verify.compare')}
      actions={actions}
      error={answer.error}
      onClose={onClose}
    >
      {(state === 'comparing' || state === 'waiting') && (
        <output
          className="verify-code"
          aria-label={t('nearby.verify.code')}
        >{`${code.slice(0, 3)} ${code.slice(3)}`}</output>
      )}
      {state === 'waiting' && <Loading>{t('nearby.verify.waiting')}</Loading>}
      {state === 'verified' && <Notice tone="success">{t('nearby.verify.verified')}</Notice>}
      {state === 'refused' && <Notice tone="warning">{t('nearby.verify.refused')}</Notice>}
      {comparison === null && <Notice>{t('sharing.error.codeGone')}</Notice>}
    </Dialog>
  );
}
