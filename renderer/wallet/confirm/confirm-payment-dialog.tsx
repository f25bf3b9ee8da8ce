import { ChevronDown } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Input } from '../../../shared/contract/client';
import type { DraftView, PaymentView } from '../../../shared/contract/payments';
import { toErrorView, type ErrorView } from '../../../shared/errors';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { PasswordField } from '../../ui/fields';
import { Inline } from '../../ui/layout';
import { Menu } from '../../ui/menu';
import { attempt, toast } from '../../ui/toasts';
import { Checkbox } from '../../ui/toggles';
import { DraftFacts, DraftHeadline, DraftNotes } from './draft-summary';
import { useArmed } from './use-armed';

const SPEEDS = ['slow', 'normal', 'fast'] as const;

interface ConfirmPaymentProps {
  draftId: string;
  /** Also follows `onConfirmed`. */
  onClose: () => void;
  onConfirmed?: (payment: PaymentView) => void;
  /** Shows Reject in place of Cancel. */
  onReject?: () => void;
  /** What the caller knows about this payment, under the warnings. */
  children?: ReactNode;
}

function announce({ state, problem }: PaymentView, { replaces }: DraftView): void {
  if (problem && (state === 'signed' || state === 'sent'))
    toast(t('wallet.confirm.notSent', { problem }), { failed: true });
  else if (state === 'sent' || state === 'settled')
    toast(replaces ? t(`wallet.confirm.replaced.${replaces}`) : t('wallet.confirm.sent'));
}

function Chooser({
  label,
  value,
  items,
}: {
  label: string;
  value: string;
  items: { label: string; onSelect: () => void }[];
}): ReactNode {
  const trigger = (
    <Button small variant="link" aria-label={`${label}: ${value}`}>
      <bdi>{value}</bdi>
      <ChevronDown />
    </Button>
  );
  return <Menu trigger={trigger} items={items} />;
}

function Review({
  first,
  onClose,
  onConfirmed,
  onReject,
  children,
}: Omit<ConfirmPaymentProps, 'draftId'> & { first: DraftView }): ReactNode {
  const [shown, setDraft] = useState(first);
  // A draft never changes, so asking again can only bring the same one in another language.
  const draft = useQuery('payments.getDraft', { draftId: shown.id }).data ?? shown;
  const [acknowledged, setAcknowledged] = useState<string>();
  const [password, setPassword] = useState('');
  const isLocked = useQuery('vault.status').data?.state === 'locked';
  const accounts =
    useQuery('wallet.accounts', { networkId: draft.network.id }).data?.filter(
      ({ watchOnly }) => !watchOnly,
    ) ?? [];

  const confirm = useAction(async () => {
    if (isLocked) await call('vault.unlock', { password });
    setPassword('');
    const payment = await call('payments.confirm', { draftId: draft.id });
    announce(payment, draft);
    onConfirmed?.(payment);
    onClose();
  });
  const redraft = useAction(async (changes: Omit<Input<'payments.redraft'>, 'draftId'>) => {
    confirm.clearError();
    setDraft(await call('payments.redraft', { draftId: draft.id, ...changes }));
  });
  const topUp = useAction(async () => {
    await call('wallet.faucet', { networkId: draft.network.id, accountId: draft.account.id });
    redraft.run({});
  });
  const error = topUp.error ?? redraft.error ?? confirm.error;
  const [anchor, setAnchor] = useState<HTMLButtonElement | null>(null);
  const isArmed = useArmed(draft.id, anchor?.form);

  const has = (level: string): boolean => draft.notes.some((note) => note.level === level);
  const needsAcknowledging = has('danger') && !has('blocker');
  const canConfirm =
    isArmed && !redraft.busy && !has('blocker') && (!needsAcknowledging || acknowledged === draft.id);

  function leave(then: () => void): void {
    // Once Confirm is pressed the payment may be on its way, so closing must not look like stopping it.
    if (confirm.busy) return;
    attempt(call('payments.discard', { draftId: draft.id }));
    then();
  }

  const actions = (
    <>
      <Button ref={setAnchor} disabled={confirm.busy} onClick={() => leave(onReject ?? onClose)}>
        {onReject
          ? t('wallet.confirm.reject')
          : draft.replaces
            ? t('wallet.confirm.back')
            : t('common.cancel')}
      </Button>
      {confirm.error?.code === 'draft-stale' ? (
        <Button key="again" variant="primary" onClick={() => redraft.run({})}>
          {t('wallet.confirm.again')}
        </Button>
      ) : (
        <Button
          key={draft.id}
          variant={needsAcknowledging ? 'danger' : 'primary'}
          busy={confirm.busy || redraft.busy}
          disabled={!canConfirm && !confirm.busy}
          onClick={confirm.run}
        >
          {t('wallet.confirm.confirm')}
        </Button>
      )}
    </>
  );
  const account =
    accounts.length > 1 && !draft.replaces ? (
      <Inline>
        <Chooser
          label={t('wallet.confirm.from')}
          value={draft.account.label}
          items={accounts.map(({ id, label }) => ({ label, onSelect: () => redraft.run({ accountId: id }) }))}
        />
      </Inline>
    ) : (
      draft.account.label
    );
  const speed = draft.speed && (
    <Chooser
      label={t('wallet.confirm.speed')}
      value={t(`wallet.confirm.speeds.${draft.speed}`)}
      items={SPEEDS.map((speed) => ({
        label: t(`wallet.confirm.speeds.${speed}`),
        onSelect: () => redraft.run({ speed }),
      }))}
    />
  );

  return (
    <Dialog
      title={
        draft.replaces === 'speed-up'
          ? t('wallet.confirm.speedUpTitle')
          : t(`wallet.confirm.titles.${draft.action}`)
      }
      description={draft.askedBy && t('wallet.confirm.asks', { name: draft.askedBy })}
      actions={actions}
      error={error}
      onClose={() => leave(onClose)}
    >
      <DraftHeadline draft={draft} />
      <DraftNotes draft={draft} />
      {draft.network.capabilities.includes('faucet') &&
        draft.notes.some(({ code }) => code === 'not-enough') && (
          <Inline>
            <Button small busy={topUp.busy} disabled={redraft.busy} onClick={topUp.run}>
              {t('wallet.account.faucet')}
            </Button>
          </Inline>
        )}
      {children}
      <DraftFacts draft={draft} account={account} speed={speed} />
      {needsAcknowledging && (
        <Checkbox
          label={t('wallet.confirm.acknowledge')}
          checked={acknowledged === draft.id}
          onChange={(checked) => setAcknowledged(checked ? draft.id : undefined)}
        />
      )}
      {isLocked && (
        <PasswordField
          label={t('wallet.confirm.locked')}
          hint={t('wallet.confirm.lockedHint')}
          value={password}
          onChange={setPassword}
        />
      )}
    </Dialog>
  );
}

function LoadDraft({ draftId, ...rest }: ConfirmPaymentProps): ReactNode {
  const [loaded, setLoaded] = useState<{ draft?: DraftView; error?: ErrorView }>({});
  // Read once: what the user is looking at changes only when they ask for it.
  useEffect(() => {
    call('payments.getDraft', { draftId }).then(
      (draft) => setLoaded({ draft }),
      (error: unknown) => setLoaded({ error: toErrorView(error) }),
    );
  }, [draftId]);
  if (loaded.draft) return <Review first={loaded.draft} {...rest} />;
  return (
    loaded.error && (
      <Dialog title={t('wallet.confirm.titles.payment')} error={loaded.error} onClose={rest.onClose} />
    )
  );
}

/** The one dialog through which anything is signed. It shows the core's draft, and confirms it by its id. */
export function ConfirmPaymentDialog(props: ConfirmPaymentProps): ReactNode {
  return <LoadDraft key={props.draftId} {...props} />;
}
