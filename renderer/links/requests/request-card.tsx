import type { ReactNode } from 'react';
import type { RequestView } from '../../../shared/contract/requests';
import { formatWhen } from '../../../shared/format';
import { t, translate } from '../../../shared/messages/translate';
import { requestStatus, requestSummary } from '../../../shared/request-messages';
import { call } from '../../core/bridge';
import { openAlert } from '../../core/navigation';
import { ExplorerLink } from '../../ledger/explorer-link';
import { WorkStatus } from '../../library/work-status';
import { Button } from '../../ui/button';
import { Copyable } from '../../ui/copyable';
import { Inline, Stack } from '../../ui/layout';
import { Badge, type Tone } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { Amount } from '../../wallet/amount';
import '../links.css';

const TONES: Record<RequestView['state'], Tone> = {
  waiting: 'warning',
  pending: 'accent',
  done: 'success',
  refused: 'neutral',
  failed: 'danger',
  disputed: 'danger',
  expired: 'neutral',
  withdrawn: 'neutral',
};

function explanationOf(request: RequestView): string | undefined {
  const { problem, refusal, direction, state, network, transactionId, surplus } = request;
  if (surplus) return surplus.returning ? t('requests.refund.returning') : t('requests.refund.explanation');
  if (request.paidTwice) return t('requests.card.paidTwice');
  if (request.returned) return t('requests.card.returned');
  if (request.paidElsewhere) return t('requests.card.paidElsewhere');
  if (problem || direction === 'in') return problem;
  if (refusal) return t(`requests.refusals.${refusal}`);
  if (state !== 'pending') return undefined;
  if (!transactionId) return t('requests.card.signed');
  return network && !network.on
    ? t('requests.card.networkOff', { network: network.name })
    : t('requests.card.checking');
}

function Transactions({ request }: { request: RequestView }): ReactNode {
  const { id, network, transactionId, surplus } = request;
  if (!network || !transactionId) return null;
  const link = (transaction: string, label: string): ReactNode => (
    <div className="small">
      <ExplorerLink networkId={network.id} kind="transaction" id={transaction}>
        {label}
      </ExplorerLink>
    </div>
  );
  return (
    <Inline justify="between">
      <Inline gap={4}>
        {link(transactionId, t('requests.card.transaction'))}
        {surplus && link(surplus.transactionId, t('requests.refund.secondPayment'))}
      </Inline>
      {surplus && !surplus.returning && (
        <Button small variant="primary" onClick={() => openAlert({ kind: 'paid-twice', subject: id })}>
          {t('requests.card.review')}
        </Button>
      )}
    </Inline>
  );
}

function WaitingActions({ request }: { request: RequestView }): ReactNode {
  const alert = {
    kind: request.kind === 'account' ? 'account-request' : 'payment-request',
    subject: request.id,
  };
  return (
    <Inline justify="between">
      <span className="muted small">{t('requests.card.until', { at: request.expiresAt })}</span>
      {request.direction === 'in' ? (
        <Button small variant="primary" onClick={() => openAlert(alert)}>
          {t('requests.card.review')}
        </Button>
      ) : (
        <Button small onClick={() => attempt(call('requests.withdraw', { requestId: request.id }))}>
          {t('requests.card.withdraw')}
        </Button>
      )}
    </Inline>
  );
}

/** What a request asks for, with nothing to press. */
export function RequestTerms({ request }: { request: RequestView }): ReactNode {
  const { kind, amount, asset, network, address, memo } = request;
  const showsAmount = amount !== undefined && (kind === 'payment' || amount !== '0');
  return (
    <Stack gap={1}>
      <div className="request-terms">
        {showsAmount && asset && network && (
          <strong>
            <Amount units={amount} asset={asset} kind={network.kind} />
          </strong>
        )}
        <span className="muted small">{network?.name}</span>
      </div>
      {kind !== 'payment' && address && <Copyable value={address} label={t('common.copy.address')} />}
      {memo && <p dir="auto">{memo}</p>}
    </Stack>
  );
}

/** A request, which turns into its own receipt. */
export function RequestCard({ request, dated }: { request: RequestView; dated?: boolean }): ReactNode {
  const { state, direction, work, possiblyPaid, stillPayable, paidTwice, createdAt } = request;
  const explanation = explanationOf(request);
  // The terms below name the amount and the network.
  const heading = requestSummary({ ...request, network: undefined });
  return (
    <div className="stack" data-gap={2} role="group" aria-label={translate(requestSummary(request))}>
      <Inline justify="between">
        <span className="muted small">
          {dated
            ? t('requests.summaryWithDetail', { summary: heading, detail: formatWhen(createdAt) })
            : translate(heading)}
        </span>
        <Inline>
          {possiblyPaid && <Badge tone="danger">{t('requests.card.possiblyPaid')}</Badge>}
          <Badge tone={stillPayable || paidTwice ? 'warning' : TONES[state]}>
            {translate(requestStatus(request))}
          </Badge>
        </Inline>
      </Inline>
      <RequestTerms request={request} />
      {work &&
        (direction === 'in' ? (
          <WorkStatus work={work} linkId={request.linkId} />
        ) : (
          <p className="muted small">{t('requests.card.work', { title: work.title })}</p>
        ))}
      {explanation && <p className="muted small">{explanation}</p>}
      {state === 'waiting' && <WaitingActions request={request} />}
      <Transactions request={request} />
    </div>
  );
}
