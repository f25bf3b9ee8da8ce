import type { ReactNode } from 'react';
import { commonText } from '../../shared/text/common';
import { nearbyText } from '../../shared/text/nearby';
import { sharingText } from '../../shared/text/sharing';
import { call } from '../core/bridge';
import type { AlertDialogProps } from '../core/feature';
import { openAlert } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Loading, Notice } from '../ui/status';
import { attempt } from '../ui/toasts';

const text = nearbyText.verify;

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
        <Button onClick={() => answer.run(false)}>{text.differ}</Button>
        <Button variant="primary" onClick={() => answer.run(true)}>
          {text.match}
        </Button>
      </>
    ) : (
      <Button onClick={onClose}>{commonText.done}</Button>
    );
  return (
    <Dialog
      title={comparison ? text.title(comparison.deviceName) : text.overTitle}
      description={state === 'comparing' && text.compare}
      actions={actions}
      error={answer.error}
      onClose={onClose}
    >
      {(state === 'comparing' || state === 'waiting') && (
        <output
          className="verify-code"
          aria-label={text.code}
        >{`${code.slice(0, 3)} ${code.slice(3)}`}</output>
      )}
      {state === 'waiting' && <Loading>{text.waiting}</Loading>}
      {state === 'verified' && <Notice tone="success">{text.verified}</Notice>}
      {state === 'refused' && <Notice tone="warning">{text.refused}</Notice>}
      {comparison === null && <Notice>{sharingText.errors.codeGone}</Notice>}
    </Dialog>
  );
}
