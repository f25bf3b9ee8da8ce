import { Copy } from 'lucide-react';
import type { ReactNode } from 'react';
import type { LinkView } from '../../../shared/contract/links';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import type { AlertDialogProps } from '../../core/feature';
import { navigate, openAlert } from '../../core/navigation';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { copyText } from '../../ui/copyable';
import { Dialog } from '../../ui/dialog';
import { QrCode } from '../../ui/qr-code';
import { Loading, Notice } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { UnlockFirst } from '../unlock-first';
import '../links.css';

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
      <div className="link-code mono" role="group" aria-label={t('linksScreen.pairing.code')} dir="ltr">
        {code.replace(/^(\d{3})(\d{3})$/, '$1 $2')}
      </div>
    )
  );
}

function Invited({ link: { id: linkId, url = '' }, onClose }: StepProps): ReactNode {
  const withdraw = useAction(() => call('links.unlink', { linkId }).then(onClose));
  const actions = (
    <>
      <Button onClick={withdraw.run}>{t('linksScreen.pairing.withdraw')}</Button>
      <Button variant="primary" icon={Copy} onClick={() => copyText(url)}>
        {t('linksScreen.pairing.copy')}
      </Button>
    </>
  );
  return (
    <Dialog
      title={t('linksScreen.invitation')}
      description={t('linksScreen.pairing.invitedDetail')}
      error={withdraw.error}
      actions={actions}
      onClose={onClose}
    >
      <div className="link-invitation">
        <QrCode value={url} label={t('linksScreen.pairing.qrCode')} />
      </div>
      <p className="mono small muted truncate" dir="ltr">
        {url}
      </p>
    </Dialog>
  );
}

/** How the link's envelopes will travel, where that is more than the local network. */
function RouteNotices({ link }: { link: LinkView }): ReactNode {
  const relay = useQuery('links.relay').data;
  const routes = useQuery('links.routes', { linkId: link.id }).data ?? [];
  if (!link.satchel)
    return relay?.url === null && <Notice tone="warning">{t('linksScreen.pairing.needsRelay')}</Notice>;
  return routes.map(({ carrierId, label, theirs, available }) =>
    theirs && available ? (
      <Notice key={carrierId}>{t('linksScreen.pairing.through', { label })}</Notice>
    ) : null,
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
      <Button onClick={() => answer.run(false)}>
        {compares ? t('linksScreen.pairing.differ') : t('linksScreen.pairing.decline')}
      </Button>
      <Button variant="primary" busy={answer.busy} onClick={() => answer.run(true)}>
        {compares ? t('linksScreen.pairing.match') : t('linksScreen.pairing.accept')}
      </Button>
    </>
  );
  const description = compares
    ? t('linksScreen.pairing.compare')
    : link.satchel
      ? t('linksScreen.pairing.compareLater')
      : t('linksScreen.pairing.noCode');
  return (
    <Dialog
      title={t('links.linkAlert.title', { name: link.name })}
      error={answer.error}
      description={description}
      actions={actions}
      onClose={onClose}
    >
      <Code code={link.code} />
      <p className="muted small">{t('linksScreen.pairing.powers')}</p>
      <RouteNotices link={link} />
    </Dialog>
  );
}

function Waiting({ link, onClose }: StepProps): ReactNode {
  const giveUp = useAction(() => call('links.unlink', { linkId: link.id }).then(onClose));
  const actions = (
    <>
      <Button onClick={giveUp.run}>{t('linksScreen.pairing.giveUp')}</Button>
      <Button onClick={onClose}>{t('common.close')}</Button>
    </>
  );
  return (
    <Dialog
      title={t('links.linkAlert.title', { name: link.name })}
      error={giveUp.error}
      actions={actions}
      onClose={onClose}
    >
      <Code code={link.code} />
      <Loading>{t('linksScreen.pairing.waiting', { name: link.name })}</Loading>
      {link.satchel && !link.near && <p className="muted small">{t('linksScreen.pairing.waitingAway')}</p>}
      <RouteNotices link={link} />
    </Dialog>
  );
}

function Linked({ link: { id: linkId, name, returnTo }, onClose }: StepProps): ReactNode {
  const actions = (
    <>
      <Button onClick={() => navigate('links', { linkId })}>{t('linksScreen.pairing.show')}</Button>
      <Button variant="primary" onClick={onClose}>
        {t('common.done')}
      </Button>
    </>
  );
  const open = (
    <Button small onClick={() => attempt(call('links.openReturnAddress', { linkId }))}>
      {t('linksScreen.pairing.openPage')}
    </Button>
  );
  return (
    <Dialog
      title={t('linksScreen.pairing.done', { name })}
      description={t('linksScreen.pairing.doneDetail')}
      actions={actions}
      onClose={onClose}
    >
      {returnTo && <Notice actions={open}>{t('linksScreen.pairing.returnTo', { address: returnTo })}</Notice>}
    </Dialog>
  );
}

function Ended({ link, onClose }: StepProps): ReactNode {
  const actions = <Button onClick={onClose}>{t('common.close')}</Button>;
  return (
    <Dialog title={t('linksScreen.pairing.failed')} actions={actions} onClose={onClose}>
      <Notice tone="warning">{link.ending}</Notice>
    </Dialog>
  );
}

const STEPS = { invited: Invited, asking: Asking, waiting: Waiting, linked: Linked, ended: Ended };

/** Follows a link from its beginning until both sides have answered. */
export function PairingDialog({ subject: linkId, onClose }: AlertDialogProps): ReactNode {
  const { data: link, error } = useQuery('links.get', { linkId });
  if (!link)
    return error && <Dialog title={t('linksScreen.pairing.failed')} error={error} onClose={onClose} />;
  const Step = STEPS[link.state];
  return (
    <UnlockFirst onClose={onClose}>
      <Step link={link} onClose={onClose} />
    </UnlockFirst>
  );
}
