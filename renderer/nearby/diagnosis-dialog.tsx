import type { ReactNode } from 'react';
import type { Diagnosis } from '../../shared/contract/peers';
import { formatWhen } from '../../shared/format';
import { nearbyText } from '../../shared/text/nearby';
import { sharingText } from '../../shared/text/sharing';
import { useQuery } from '../core/use-query';
import { Copyable } from '../ui/copyable';
import { Dialog } from '../ui/dialog';
import { Fact, Facts, Inline, Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Loaded } from '../ui/loaded';
import { Badge, Notice } from '../ui/status';

const text = nearbyText.diagnosis;

function Findings({
  diagnosis: { port, downloadPorts, interfaces, heard },
}: {
  diagnosis: Diagnosis;
}): ReactNode {
  return (
    <>
      {interfaces.every(({ isLoopback }) => isLoopback) && <Notice tone="warning">{text.noNetwork}</Notice>}
      {heard.some(({ outcome }) => outcome === 'unreachable') && (
        <Notice tone="warning">{text.heardOnly}</Notice>
      )}
      <Section title={text.causes}>
        <ul className="causes">
          {text.always.map((cause) => (
            <li key={cause}>{cause}</li>
          ))}
        </ul>
      </Section>
      <Section title={text.here}>
        <Facts>
          {interfaces.map(({ name, address, announcing, isLoopback }) => (
            <Fact key={`${name} ${address}`} label={isLoopback ? text.loopback : name}>
              <Inline>
                <Copyable what={text.address} value={`${address}:${port}`} />
                {!announcing && <Badge tone="warning">{text.silent}</Badge>}
              </Inline>
            </Fact>
          ))}
          {port !== null && downloadPorts && (
            <Fact label={text.ports}>{text.portList(port, downloadPorts)}</Fact>
          )}
        </Facts>
      </Section>
      <Section title={text.heard}>
        {heard.length === 0 && <p className="muted">{text.nothingHeard}</p>}
        <List label={text.heard}>
          {heard.map(({ name, addresses, port: theirs, at, outcome }, index) => (
            <Row
              key={index}
              title={name || sharingText.unnamed}
              detail={[...addresses.map((address) => `${address}:${theirs}`), formatWhen(at)].join(' · ')}
              end={
                <Badge tone={outcome === 'connected' ? 'success' : 'warning'}>{text.outcomes[outcome]}</Badge>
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
    <Dialog title={text.title} onClose={onClose}>
      <Loaded query={useQuery('peers.diagnose')}>{(diagnosis) => <Findings diagnosis={diagnosis} />}</Loaded>
    </Dialog>
  );
}
