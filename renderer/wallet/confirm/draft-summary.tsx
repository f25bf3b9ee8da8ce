import type { ReactNode } from 'react';
import type { DraftView, Note } from '../../../shared/contract/payments';
import { t } from '../../../shared/messages/translate';
import { Fact, Facts, Inline, Stack } from '../../ui/layout';
import { Badge, Notice, type Tone } from '../../ui/status';
import { Address } from '../address';
import { Amount } from '../amount';
import './confirm.css';

const TONES: Record<Note['level'], Tone> = {
  good: 'success',
  info: 'neutral',
  warning: 'warning',
  danger: 'danger',
  blocker: 'danger',
};

interface DraftProps {
  draft: DraftView;
}

/** What leaves, and for where: the two things to check. */
export function DraftHeadline({ draft: { summary, transfers, network } }: DraftProps): ReactNode {
  return (
    <div className="draft-headline">
      {summary && (
        <p className="draft-summary" dir="auto">
          {summary}
        </p>
      )}
      {transfers.map(({ amount, asset, to, contact }, position) => (
        <div key={position}>
          <div className="draft-amount">
            <Amount units={amount} asset={asset} kind={network.kind} />
          </div>
          <div className="muted small">
            {t('wallet.confirm.to')} {contact && <bdi className="draft-contact">{contact}</bdi>}
          </div>
          <Address value={to} />
        </div>
      ))}
    </div>
  );
}

export function DraftNotes({ draft }: DraftProps): ReactNode {
  return draft.notes.map(({ level, text: words, details = [] }, position) => (
    <Notice key={position} tone={TONES[level]}>
      <Stack gap={2}>
        <p>{words}</p>
        {details.map(({ label, value }) => (
          <div key={label}>
            <div className="small">{label}</div>
            <Address value={value} />
          </div>
        ))}
      </Stack>
    </Notice>
  ));
}

/** Scrolls when it is long, also by keyboard. */
function LongText({ value, mono }: { value: string; mono?: boolean }): ReactNode {
  const mayScroll = value.length > 120 || value.includes('\n');
  return (
    <div
      className={mono ? 'draft-detail mono' : 'draft-detail'}
      dir="auto"
      tabIndex={mayScroll ? 0 : undefined}
    >
      {value}
    </div>
  );
}

/** A ledger's details are plain text, so an address or a run of data is told by its looks. */
function Detail({ value }: { value: string }): ReactNode {
  if (/^\w{30,66}$/.test(value)) return <Address value={value} />;
  return <LongText value={value} mono={/^\w{67,}$/.test(value)} />;
}

/** `account` and `speed` are the controls that change them, where there is a choice. */
export function DraftFacts({
  draft,
  account,
  speed,
}: DraftProps & { account: ReactNode; speed: ReactNode }): ReactNode {
  const { network, memo, details, maxFee, balancesAfter } = draft;
  return (
    <div className="draft-facts">
      <Facts>
        {memo && (
          <Fact label={t('wallet.confirm.memo')}>
            <LongText value={memo} />
          </Fact>
        )}
        {details.map(({ label, value }, position) => (
          <Fact key={position} label={label}>
            <Detail value={value} />
          </Fact>
        ))}
        <Fact label={t('wallet.confirm.network')}>
          <Inline>
            <span>{network.name}</span>
            <Badge tone={network.kind === 'main' ? 'warning' : 'accent'}>
              {t(`wallet.kinds.${network.kind}`)}
            </Badge>
          </Inline>
        </Fact>
        <Fact label={t('wallet.confirm.from')}>{account}</Fact>
        <Fact label={t('wallet.confirm.maxFee')}>
          <Inline justify="between">
            <Amount units={maxFee} asset={network.coin} kind={network.kind} round="up" />
            {speed}
          </Inline>
        </Fact>
        {balancesAfter.length > 0 && (
          <Fact label={t('wallet.confirm.after')}>
            {balancesAfter.map(({ asset, amount }) => (
              <div key={asset.id}>
                <Amount units={amount} asset={asset} kind={network.kind} round="down" />
              </div>
            ))}
          </Fact>
        )}
      </Facts>
    </div>
  );
}
