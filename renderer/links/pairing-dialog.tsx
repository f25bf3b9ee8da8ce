import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import type { LinkView } from '../../shared/contract/links';
import { commonText } from '../../shared/text/common';
import { linksScreenText } from '../../shared/text/links-screen';
import { call } from '../core/bridge';
import type { AlertDialogProps } from '../core/feature';
import { navigate, openAlert } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { copyText } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { QrCode } from '../ui/qr-code';
import { Loading, Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { UnlockFirst } from './unlock-first';
import './links.css';

const text = linksScreenText.pairing;

interface StepProps {
  link: LinkView;
  onClose: () => void;
}

export function showPairing({ id }: LinkView): void {
  openAlert({ kind: 'link', subject: id });
}

function Code({ code }: { code: string | undefined }): ReactNode {
  return (
    code && (
      <div className="link-code mono" role="group" aria-label={text.code} dir="ltr">
        {code.replace(/^(\d{3})(\d{3})$/, '$1 $2')}
      </div>
    )
  );
}

function Invited({ link: { id: linkId, url = '' }, onClose }: StepProps): ReactNode {
  const withdraw = useAction(() => call('links.unlink', { linkId }).then(onClose));
  const actions = (
    <>
      <Button onClick={withdraw.run}>{text.withdraw}</Button>
      <Button variant="primary" icon={Copy} onClick={() => copyText(url)}>
        {text.copy}
      </Button>
    </>
  );
  return (
    <Dialog
      title={linksScreenText.invitation}
      description={text.invitedDetail}
      error={withdraw.error}
      {...{ actions, onClose }}
    >
      <div className="link-invitation">
        <QrCode value={url} label={text.qrCode} />
      </div>
      <p className="mono small muted truncate" dir="ltr">
        {url}
      </p>
    </Dialog>
  );
}

/** How the link's envelopes will travel, where that is more than the local network. */
function Ways({ link }: { link: LinkView }): ReactNode {
  const relay = useQuery('links.relay').data;
  const routes = useQuery('links.routes', { linkId: link.id }).data ?? [];
  if (!link.satchel) return relay?.url === null && <Notice tone="warning">{text.needsRelay}</Notice>;
  return routes.map(({ carrierId, label, theirs, available }) =>
    theirs && available ? <Notice key={carrierId}>{text.through(label)}</Notice> : null,
  );
}

function Asking({ link, onClose }: StepProps): ReactNode {
  const answer = useAction(async (accept: boolean) => {
    await call('links.answer', { linkId: link.id, accept });
    if (!accept) onClose();
  });
  const compares = link.code !== undefined && link.origin !== 'their-invitation';
  const actions = (
    <>
      <Button onClick={() => answer.run(false)}>{compares ? text.differ : text.decline}</Button>
      <Button variant="primary" busy={answer.busy} onClick={() => answer.run(true)}>
        {compares ? text.match : text.accept}
      </Button>
    </>
  );
  const description = compares ? text.compare : link.satchel ? text.compareLater : text.noCode;
  return (
    <Dialog title={text.title(link.name)} error={answer.error} {...{ description, actions, onClose }}>
      <Code code={link.code} />
      <p className="muted small">{text.powers}</p>
      <Ways link={link} />
    </Dialog>
  );
}

function Waiting({ link, onClose }: StepProps): ReactNode {
  const giveUp = useAction(() => call('links.unlink', { linkId: link.id }).then(onClose));
  const actions = (
    <>
      <Button onClick={giveUp.run}>{text.giveUp}</Button>
      <Button onClick={onClose}>{commonText.close}</Button>
    </>
  );
  return (
    <Dialog title={text.title(link.name)} error={giveUp.error} {...{ actions, onClose }}>
      <Code code={link.code} />
      <Loading>{text.waiting(link.name)}</Loading>
      {link.satchel && !link.near && <p className="muted small">{text.waitingAway}</p>}
      <Ways link={link} />
    </Dialog>
  );
}

function Linked({ link: { id: linkId, name, returnTo }, onClose }: StepProps): ReactNode {
  const actions = (
    <>
      <Button onClick={() => navigate('links', { linkId })}>{text.show}</Button>
      <Button variant="primary" onClick={onClose}>
        {commonText.done}
      </Button>
    </>
  );
  const open = (
    <Button small onClick={() => attempt(call('links.openReturnAddress', { linkId }))}>
      {text.openPage}
    </Button>
  );
  return (
    <Dialog title={text.done(name)} description={text.doneDetail} {...{ actions, onClose }}>
      {returnTo && <Notice actions={open}>{text.returnTo(returnTo)}</Notice>}
    </Dialog>
  );
}

function Ended({ link, onClose }: StepProps): ReactNode {
  const actions = <Button onClick={onClose}>{commonText.close}</Button>;
  return (
    <Dialog title={text.failed} {...{ actions, onClose }}>
      <Notice tone="warning">{link.ending}</Notice>
    </Dialog>
  );
}

const STEPS = { invited: Invited, asking: Asking, waiting: Waiting, linked: Linked, ended: Ended };

/** Follows a link from its beginning until both sides have answered. */
export function PairingDialog({ subject: linkId, onClose }: AlertDialogProps): ReactNode {
  const { data: link, error } = useQuery('links.get', { linkId });
  if (!link) return error && <Dialog title={text.failed} error={error} onClose={onClose} />;
  const Step = STEPS[link.state];
  return (
    <UnlockFirst onClose={onClose}>
      <Step link={link} onClose={onClose} />
    </UnlockFirst>
  );
}
