import { Laptop, QrCode } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import type { LinkView } from '../../../shared/contract/links';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { useAction } from '../../core/use-action';
import { useQuery } from '../../core/use-query';
import { Button } from '../../ui/button';
import { Dialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { List, Row } from '../../ui/list';
import { Notice } from '../../ui/status';
import { Tabs } from '../../ui/tabs';
import { Checkbox } from '../../ui/toggles';
import { showPairing } from './pairing-dialog';
import { readQrCode } from './read-qr-code';

const WAYS = ['nearby', 'invite', 'join'] as const;

function NearbyDevices({ onChoose }: { onChoose: (deviceId: string) => void }): ReactNode {
  const devices = useQuery('peers.list').data?.filter(({ kind, near }) => kind === 'satchel' && near);
  if (devices?.length === 0) return <Notice>{t('linksScreen.adding.nobody')}</Notice>;
  return (
    <List label={t('linksScreen.adding.devices')}>
      {devices?.map(({ id, name, tag }) => (
        <Row
          key={id}
          icon={Laptop}
          title={name}
          detail={tag}
          end={
            <Button
              small
              aria-label={t('linksScreen.adding.linkWith', { name })}
              onClick={() => onChoose(id)}
            >
              {t('linksScreen.adding.link')}
            </Button>
          }
        />
      ))}
    </List>
  );
}

function InviteOptions({
  chosen,
  onChange,
}: {
  chosen: string[];
  onChange: (ids: string[]) => void;
}): ReactNode {
  const carriers = useQuery('links.carriers').data ?? [];
  return (
    <>
      <p>{t('linksScreen.adding.inviteDetail')}</p>
      {carriers.map(({ id, label }) => (
        <Checkbox
          key={id}
          label={t('linksScreen.adding.through', { label })}
          checked={chosen.includes(id)}
          onChange={(on) => onChange(on ? [...chosen, id] : chosen.filter((other) => other !== id))}
        />
      ))}
      {chosen.length === 0 && <p className="muted small">{t('linksScreen.adding.sameNetwork')}</p>}
    </>
  );
}

interface JoinProps {
  url: string;
  onChange: (url: string) => void;
  onPicture: (picture: File) => void;
}

function JoinFields({ url, onChange, onPicture }: JoinProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);
  const take = (files: FileList | null): void => files?.[0] && onPicture(files[0]);
  return (
    <>
      <TextField
        label={t('linksScreen.adding.url')}
        hint={t('linksScreen.adding.urlHint')}
        dir="ltr"
        value={url}
        onChange={onChange}
        onPaste={({ clipboardData }) => take(clipboardData.files)}
      />
      <Button icon={QrCode} onClick={() => picker.current?.click()}>
        {t('linksScreen.adding.picture')}
      </Button>
      <input
        ref={picker}
        hidden
        type="file"
        accept="image/*"
        value=""
        onChange={({ target }) => take(target.files)}
      />
    </>
  );
}

export function AddLinkDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [way, setWay] = useState<(typeof WAYS)[number]>('nearby');
  const [carrierIds, setCarrierIds] = useState<string[]>([]);
  const [url, setUrl] = useState('');
  const begin = useAction(async (make: () => Promise<LinkView>) => {
    const link = await make();
    onClose();
    showPairing(link);
  });

  const submit = (): void =>
    begin.run(() => (way === 'invite' ? call('links.invite', { carrierIds }) : call('links.join', { url })));
  const actions = (
    <>
      <Button onClick={onClose}>{t('common.cancel')}</Button>
      {way !== 'nearby' && (
        <Button type="submit" variant="primary" busy={begin.busy} disabled={way === 'join' && !url.trim()}>
          {way === 'invite' ? t('linksScreen.adding.create') : t('linksScreen.adding.next')}
        </Button>
      )}
    </>
  );

  return (
    <Dialog
      title={t('linksScreen.add')}
      error={begin.error}
      onSubmit={submit}
      actions={actions}
      onClose={onClose}
    >
      <Tabs
        label={t('linksScreen.adding.ways')}
        tabs={WAYS.map((value) => ({ value, label: t(`linksScreen.adding.tabs.${value}`) }))}
        value={way}
        onChange={(next) => {
          setWay(next);
          begin.clearError();
        }}
      >
        {way === 'nearby' && (
          <NearbyDevices onChoose={(deviceId) => begin.run(() => call('links.begin', { deviceId }))} />
        )}
        {way === 'invite' && <InviteOptions chosen={carrierIds} onChange={setCarrierIds} />}
        {way === 'join' && (
          <JoinFields
            url={url}
            onChange={setUrl}
            onPicture={(picture) =>
              begin.run(async () => call('links.join', { url: await readQrCode(picture) }))
            }
          />
        )}
      </Tabs>
    </Dialog>
  );
}
