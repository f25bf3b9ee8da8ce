import { Fragment, useEffect, useRef, type ReactNode } from 'react';
import type { TransactionPage as Transaction } from '../../shared/contract/explorer';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Copyable } from '../ui/copyable';
import { Card, Fact, Facts, Section, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Phrase } from '../ui/phrase';
import { Notice } from '../ui/status';
import type { Browsing } from './browsing';
import { allPassed, Evidence, FailedChecks, isProven } from './evidence';
import { FurtherFacts, Money, PageLink, TimeFact } from './values';

const PENDING_REFRESH_MS = 5000;
const MAX_SHOWN_CHARACTERS = 50_000;
const TONES = { pending: 'warning', confirmed: 'success', failed: 'danger' } as const;

function Status({ status, confirmations, checks }: Transaction): ReactNode {
  const detail = t(`explorer.status.${status}.detail`);
  const depth = confirmations ? t('explorer.confirmations', { count: confirmations }) : detail;
  const confirmed = isProven(checks) ? t('explorer.proven') : depth;
  return (
    <Notice tone={TONES[status]} title={t(`explorer.status.${status}.title`)}>
      {status === 'confirmed' ? confirmed : detail}
    </Notice>
  );
}

function Content({ label, form, content }: Transaction['contents'][number]): ReactNode {
  const left = content.length - MAX_SHOWN_CHARACTERS;
  return (
    <Fact label={label}>
      {form === 'encrypted' || form === 'pruned' ? (
        <span className="muted">{t(`explorer.hidden.${form}`)}</span>
      ) : (
        <div className={form === 'hex' ? 'ledger-content mono' : 'ledger-content'} dir="auto" tabIndex={0}>
          {content.slice(0, MAX_SHOWN_CHARACTERS)}
          {left > 0 && <p className="muted">{t('explorer.moreCharacters', { count: left })}</p>}
        </div>
      )}
    </Fact>
  );
}

function Parties({
  from,
  transfers,
  network,
  open,
}: Browsing & Pick<Transaction, 'from' | 'transfers'>): ReactNode {
  const party = (label: string, id: string): ReactNode => (
    <Fact label={label}>
      <PageLink kind="address" id={id} open={open} />
    </Fact>
  );
  return (
    <>
      {from && party(t('explorer.from'), from)}
      {transfers.map((transfer, position) => (
        <Fragment key={position}>
          {party(t('explorer.to'), transfer.to)}
          <Fact label={t('explorer.amount')}>
            <strong>
              <Money amount={transfer.amount} network={network} />
            </strong>
            {transfer.from && (
              <div className="muted small">
                <Phrase say={(slot) => t('explorer.takenFrom', { address: slot })}>
                  <PageLink kind="address" id={transfer.from} open={open} />
                </Phrase>
              </div>
            )}
          </Fact>
        </Fragment>
      ))}
    </>
  );
}

export function TransactionPage({ id, ...browsing }: Browsing & { id: string }): ReactNode {
  const query = useQuery('explorer.transaction', { networkId: browsing.network.id, id });
  const { data, error, refresh } = query;
  const isPending = useRef(false);
  useEffect(() => {
    // A refresh that fails brings no data, and must not end the watch.
    if (data) isPending.current = data.status === 'pending';
    if (!isPending.current) return;
    const timer = setTimeout(refresh, PENDING_REFRESH_MS);
    return () => clearTimeout(timer);
  }, [data, error, refresh]);

  return (
    <Loaded query={query}>
      {(transaction) => (
        <Stack gap={5}>
          <Section title={transaction.kind}>
            {allPassed(transaction.checks) ? (
              <Status {...transaction} />
            ) : (
              <FailedChecks checks={transaction.checks} />
            )}
            <Card>
              <Facts>
                <Parties from={transaction.from} transfers={transaction.transfers} {...browsing} />
                {transaction.contents.map((content, position) => (
                  <Content key={position} {...content} />
                ))}
                <TimeFact time={transaction.time} />
                {transaction.fee && (
                  <Fact label={t('explorer.fee')}>
                    <Money amount={transaction.fee} network={browsing.network} />
                  </Fact>
                )}
                <Fact label={t('explorer.id')}>
                  <Copyable value={transaction.id} label={t('common.copy.id')} />
                </Fact>
                {transaction.blockId && (
                  <Fact label={t(`explorer.blockName.${transaction.blockName}`)}>
                    <PageLink
                      kind="block"
                      id={transaction.blockId}
                      label={transaction.blockId === transaction.id ? t('explorer.showParents') : undefined}
                      open={browsing.open}
                    />
                  </Fact>
                )}
                <FurtherFacts facts={transaction.facts} {...browsing} />
              </Facts>
            </Card>
          </Section>
          <Evidence checks={transaction.checks} about="transaction" />
        </Stack>
      )}
    </Loaded>
  );
}
