import { Paperclip, SendHorizontal, X } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { create } from 'zustand';
import type { ComposerView, FormValues } from '../../shared/contract/inbox';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { pickPaths } from '../core/files';
import { navigate } from '../core/navigation';
import { useAction } from '../core/use-action';
import { Button, IconButton } from '../ui/button';
import { TextArea } from '../ui/fields';
import { Inline } from '../ui/layout';
import { ErrorNotice, Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { ConfirmPaymentDialog } from '../wallet/confirm/confirm-payment-dialog';
import { completed, SourceFields } from './source-fields';

/** By conversation, so that a look at another screen, or the wallet locking itself, loses no writing. */
const useUnsent = create<Partial<Record<string, string>>>(() => ({}));

export function setUnsentText(conversationId: string, unsent: string): void {
  useUnsent.setState({ [conversationId]: unsent });
}

interface ComposerProps {
  conversationId: string;
  composer: ComposerView;
  options: FormValues;
  onOptions: (options: FormValues) => void;
}

export function Composer({ conversationId, composer, options, onOptions }: ComposerProps): ReactNode {
  const typed = useUnsent((unsent) => unsent[conversationId]) ?? '';
  const [path, setPath] = useState<string>();
  const [draftId, setDraftId] = useState<string>();
  const { unavailable, maxCharacters, maxFileBytes, costsFee, hint } = composer;
  const excess = typed.length - maxCharacters;
  const canSend = excess <= 0 && (typed.trim() !== '' || path !== undefined);

  function clear(): void {
    // What was typed while it was being sent stays.
    const now = useUnsent.getState()[conversationId] ?? '';
    setUnsentText(conversationId, now.startsWith(typed) ? now.slice(typed.length) : now);
    setPath(undefined);
    navigate('inbox', { conversationId });
  }

  const send = useAction(async () => {
    const chosen = completed(composer.options, options);
    const outcome = await call('inbox.send', { conversationId, text: typed.trim(), path, options: chosen });
    if (outcome.kind === 'confirm') setDraftId(outcome.draftId);
    else clear();
  });

  function sendOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    if (canSend) send.run();
  }

  const attach = (): void => attempt(pickPaths({ kind: 'file' }).then(([picked]) => setPath(picked ?? path)));
  const choices = <SourceFields compact fields={composer.options} values={options} onChange={onOptions} />;

  if (unavailable) {
    return (
      <div className="composer">
        <Notice>{unavailable}</Notice>
        {composer.options.length > 0 && <Inline gap={3}>{choices}</Inline>}
      </div>
    );
  }
  return (
    <div className="composer">
      <ErrorNotice error={send.error} />
      <TextArea
        hideLabel
        rows={2}
        label={t('inbox.composer.label')}
        placeholder={t('inbox.composer.placeholder')}
        error={excess > 0 ? t('inbox.composer.tooLong', { over: excess }) : undefined}
        value={typed}
        onChange={(next) => setUnsentText(conversationId, next)}
        onKeyDown={sendOnEnter}
      />
      {path && (
        <Inline>
          <Paperclip className="muted" />
          <bdi className="small">{path.split(/[\\/]/).at(-1)}</bdi>
          <IconButton small icon={X} label={t('inbox.composer.detach')} onClick={() => setPath(undefined)} />
        </Inline>
      )}
      {composer.options.length > 0 && <Inline gap={3}>{choices}</Inline>}
      <div className="composer-end">
        <p className="muted small">{hint}</p>
        {maxFileBytes !== undefined && (
          <IconButton
            icon={Paperclip}
            label={t('inbox.composer.attach', { maxBytes: maxFileBytes })}
            onClick={attach}
          />
        )}
        <Button
          variant="primary"
          icon={SendHorizontal}
          busy={send.busy}
          disabled={!canSend}
          onClick={send.run}
        >
          {costsFee ? t('inbox.composer.review') : t('inbox.composer.send')}
        </Button>
      </div>
      {draftId && (
        <ConfirmPaymentDialog draftId={draftId} onConfirmed={clear} onClose={() => setDraftId(undefined)} />
      )}
    </div>
  );
}
