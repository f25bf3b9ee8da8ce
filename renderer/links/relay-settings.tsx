import { useState, type ReactNode } from 'react';
import { commonText } from '../../shared/text/common';
import { linksScreenText } from '../../shared/text/links-screen';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { TextField } from '../ui/fields';
import { Card, Section } from '../ui/layout';
import { toast } from '../ui/toasts';

const text = linksScreenText.relay;

export function RelaySettings(): ReactNode {
  const relay = useQuery('links.relay').data;
  const [typed, setTyped] = useState<string>();
  const url = typed ?? relay?.url ?? '';
  const save = useAction(async () => {
    await call('links.setRelay', { url });
    setTyped(undefined);
    toast(text.saved);
  });
  const button = typed !== undefined && (
    <Button small busy={save.busy} onClick={save.run}>
      {commonText.save}
    </Button>
  );
  return (
    <Section title={text.title} description={text.description}>
      <Card>
        <TextField
          label={text.address}
          placeholder={text.example}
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
