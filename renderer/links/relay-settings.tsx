import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Card, Section } from '../ui/layout';
import { toast } from '../ui/toasts';

export function RelaySettings(): ReactNode {
  const relay = useQuery('links.relay').data;
  const [typed, setTyped] = useState<string>();
  const url = typed ?? relay?.url ?? '';
  const save = useAction(async () => {
    await call('links.setRelay', { url });
    setTyped(undefined);
    toast(t('linksScreen.relay.saved'));
  });
  const button = typed !== undefined && (
    <Button small busy={save.busy} onClick={save.run}>
      {t('common.save')}
    </Button>
  );
  return (
    <Section title={t('linksScreen.relay.title')} description={t('linksScreen.relay.description')}>
      <Card>
        <TextField
          label={t('linksScreen.relay.address')}
          placeholder={t('linksScreen.relay.example')}
          dir="ltr"
          value={url}
          error={save.error?.message ?? relay?.problem}
          end={button}
          onChange={setTyped}
          onKeyDown={({ key }) => key === 'Enter' && save.run()}
        />
      </Card>
    </Section>
  );
}
