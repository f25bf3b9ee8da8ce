import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MessageView } from '../../shared/contract/inbox';
import { formatDateTime, formatWhen } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { saveAs } from '../core/files';
import { useQuery } from '../core/use-query';
import { ExplorerLink } from '../ledger/explorer-link';
import { RequestCard } from '../links/requests/request-card';
import { Button } from '../ui/button';
import { copyText } from '../ui/copyable';
import { Menu } from '../ui/menu';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import type { Outcomes } from './use-outcomes';
import './message.css';

interface MessageProps {
  message: MessageView;
  act: Outcomes['act'];
}

function Request({ requestId, summary }: { requestId: string; summary: string }): ReactNode {
  const request = useQuery('requests.get', { requestId }).data;
  return request ? <RequestCard request={request} /> : <p dir="auto">{summary}</p>;
}

function Content({
  message: { id: messageId, text: body, problem, file, actions },
  act,
}: MessageProps): ReactNode {
  const save = (name: string): void =>
    attempt(saveAs(name, (path) => call('inbox.saveFile', { messageId, path })));
  return (
    <>
      {body && (
        <p className="message-text" dir="auto">
          {body}
        </p>
      )}
      {problem && <Notice tone="warning">{problem}</Notice>}
      {file && (
        <Button small icon={Download} onClick={() => save(file.name)}>
          {t('inbox.saveFile', { name: file.name, size: file.size })}
        </Button>
      )}
      {actions
        .filter(({ inMenu }) => !inMenu)
        .map(({ id, label, detail }) => (
          <button
            key={id}
            type="button"
            className="message-action"
            onClick={() => act({ on: { messageId }, actionId: id })}
          >
            <strong dir="auto">{label}</strong>
            {detail && (
              <span className="muted small" dir="auto">
                {detail}
              </span>
            )}
          </button>
        ))}
    </>
  );
}

export function Message({
  message,
  act,
  sender,
  sought,
}: MessageProps & { sender: string; sought: boolean }): ReactNode {
  const {
    id: messageId,
    direction,
    at,
    text: body,
    delivery,
    notes,
    transaction,
    requestId,
    actions,
  } = message;
  const inMenu = actions.filter((action) => action.inMenu);
  return (
    <article
      className="message"
      aria-label={direction === 'out' ? t('inbox.you') : sender}
      data-direction={direction}
      data-request={requestId && true}
      data-sought={sought || undefined}
    >
      <div className="message-bubble">
        {requestId ? (
          <Request requestId={requestId} summary={body} />
        ) : (
          <Content message={message} act={act} />
        )}
      </div>
      <div className="message-facts muted small">
        <time title={formatDateTime(at)}>{formatWhen(at)}</time>
        {notes.map((note) => (
          <span key={note}>{note}</span>
        ))}
        {delivery && (
          <span className={delivery === 'failed' ? 'field-error' : undefined}>
            {t(`inbox.delivery.${delivery}`)}
          </span>
        )}
        <div className="message-tools">
          {transaction && (
            <ExplorerLink networkId={transaction.networkId} kind="transaction" id={transaction.transactionId}>
              {t('inbox.transaction')}
            </ExplorerLink>
          )}
          {inMenu.length > 0 && (
            <Menu
              label={t('inbox.messageMenu')}
              items={[
                body !== '' && { label: t('inbox.copyText'), onSelect: () => copyText(body) },
                ...inMenu.map(({ id, label }) => ({
                  label,
                  onSelect: () => act({ on: { messageId }, actionId: id }),
                })),
              ]}
            />
          )}
        </div>
      </div>
    </article>
  );
}
