import { useState, type ReactNode } from 'react';
import type { Output } from '../../shared/contract/client';
import { isLocalSendPort, LOCALSEND_PIN } from '../../shared/localsend-settings';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Inline, Stack } from '../ui/layout';
import { ErrorNotice } from '../ui/status';
import { toast } from '../ui/toasts';
import './localsend-form.css';

export function LocalSendForm({ saved }: { saved: Output<'localsend.status'> }): ReactNode {
  const [typed, setTyped] = useState<{ pin?: string; port?: string }>({});
  const [wasSubmitted, setWasSubmitted] = useState(false);
  const { pin = saved.pin ?? '', port = String(saved.port) } = typed;
  const values = { pin: pin.trim() || null, port: Number(port) };
  const isPinSound = values.pin === null || LOCALSEND_PIN.test(values.pin);
  const isPortSound = isLocalSendPort(values.port);
  const save = useAction(async () => {
    setWasSubmitted(true);
    if (!isPinSound || !isPortSound) return;
    await call('localsend.configure', values);
    setWasSubmitted(false);
    toast(t('otherApps.localsend.saved'));
  });

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        save.run();
      }}
    >
      <Stack gap={3}>
        <div className="localsend-fields">
          <TextField
            label={t('otherApps.localsend.pin')}
            hint={t('otherApps.localsend.pinHint')}
            error={isPinSound ? undefined : t('otherApps.localsend.pinInvalid')}
            maxLength={32}
            value={pin}
            onChange={(pin) => setTyped({ ...typed, pin })}
          />
          <TextField
            label={t('otherApps.localsend.port')}
            hint={t('otherApps.localsend.portHint')}
            error={isPortSound || !wasSubmitted ? undefined : t('otherApps.localsend.portInvalid')}
            inputMode="numeric"
            value={port}
            onChange={(port) => setTyped({ ...typed, port })}
          />
        </div>
        <ErrorNotice error={save.error} />
        {(values.pin !== saved.pin || values.port !== saved.port) && (
          <Inline>
            <Button type="submit" variant="primary" busy={save.busy}>
              {t('common.save')}
            </Button>
          </Inline>
        )}
      </Stack>
    </form>
  );
}
