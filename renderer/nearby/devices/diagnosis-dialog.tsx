import type { ReactNode } from 'react';
import type { Diagnosis } from '../../../shared/contract/peers';
import { formatWhen } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { useQuery } from '../../core/use-query';
import { Copyable } from '../../ui/copyable';
import { Dialog } from '../../ui/dialog';
import { Fact, Facts, Inline, Section } from '../../ui/layout';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { Badge, Notice } from '../../ui/status';

const CAUSES = ['apart', 'multicast', 'firewall'] as const;

function Findings({
  diagnosis: { port, downloadPorts, interfaces, heard },
}: {
  diagnosis: Diagnosis;
}): ReactNode {
  return (
    <>
      {interfaces.every(({ isLoopback }) => isLoopback) && (
        <Notice tone="warning">{t('nearby.diagnosis.noNetwork')}</Notice>
      )}
      {heard.some(({ outcome }) => outcome === 'unreachable') && (
        <Notice tone="warning">{t('nearby.diagnosis.heardOnly')}</Notice>
      )}
      <Section title={t('nearby.diagnosis.causes')}>
        <ul className="causes">
          {CAUSES.map((cause) => (
            <li key={cause}>{t(`nearby.diagnosis.cause.${cause}`)}</li>
          ))}
        </ul>
      </Section>
      <Section title={t('nearby.diagnosis.here')}>
        <Facts>
          {interfaces.map(({ name, address, announcing, isLoopback }) => (
            <Fact key={`${name} ${address}`} label={isLoopback ? t('nearby.diagnosis.loopback') : name}>
              <Inline>
                <Copyable label={t('common.copy.address')} value={`${address}:${port}`} />
                {!announcing && <Badge tone="warning">{t('nearby.diagnosis.silent')}</Badge>}
              </Inline>
            </Fact>
          ))}
          {port !== null && downloadPorts && (
            <Fact label={t('nearby.diagnosis.ports')}>
              {t('nearby.diagnosis.portList', { port, first: downloadPorts[0], last: downloadPorts[1] })}
            </Fact>
          )}
        </Facts>
      </Section>
      <Section title={t('nearby.diagnosis.heard')}>
        {heard.length === 0 && <p className="muted">{t('nearby.diagnosis.nothingHeard')}</p>}
        <List label={t('nearby.diagnosis.heard')}>
          {heard.map(({ name, addresses, port: theirs, at, outcome }, index) => (
            <Row
              key={index}
              title={name || t('sharing.unnamed')}
              detail={[...addresses.map((address) => `${address}:${theirs}`), formatWhen(at)].join(' · ')}
              end={
                <Badge tone={outcome === 'connected' ? 'success' : 'warning'}>
                  {t(`nearby.diagnosis.outcomes.${outcome}`)}
                </Badge>
              }
            />
          ))}
        </List>
      </Section>
    </>
  );
}

export function DiagnosisDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title={t('nearby.diagnosis.title')} onClose={onClose}>
      <Loaded query={useQuery('peers.diagnose')}>{(diagnosis) => <Findings diagnosis={diagnosis} />}</Loaded>
    </Dialog>
  );
}
