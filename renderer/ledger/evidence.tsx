import { Server, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ExplorerCheck } from '../../shared/contract/explorer';
import { explorerText } from '../../shared/text/explorer';
import { Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Notice } from '../ui/status';

const text = explorerText.evidence;

export const allPassed = (checks: ExplorerCheck[]): boolean => checks.every(({ passed }) => passed);

export const isProven = (checks: ExplorerCheck[]): boolean =>
  checks.some(({ what, passed }) => what === 'proof' && passed);

/** Goes first on a page, and is nothing while every check has passed. */
export function FailedChecks({ checks }: { checks: ExplorerCheck[] }): ReactNode {
  if (allPassed(checks)) return null;
  const failures = checks.filter(({ passed }) => !passed).map(({ what }) => text.failed[what]);
  return (
    <Notice tone="danger" title={text.failedTitle}>
      {[...new Set(failures), text.failedAdvice].join(' ')}
    </Notice>
  );
}

/** What this computer verified, and that the rest is the node's word. */
export function Evidence({
  checks,
  about,
}: {
  checks: ExplorerCheck[];
  about: 'block' | 'transaction' | 'other';
}): ReactNode {
  if (!allPassed(checks)) return null;
  const words = { ...text.passed, ...(about === 'block' && text.passedForBlock) };
  const verified = [...new Set(checks.map(({ what }) => words[what]))];
  const theRest = about === 'transaction' && !isProven(checks) ? text.theRestOfTransaction : text.theRest;
  return (
    <Section title={text.title}>
      <List label={text.title}>
        {verified.length > 0 && (
          <Row icon={ShieldCheck} tone="success" title={text.verified} detail={verified.join(' ')} />
        )}
        <Row
          icon={Server}
          tone="neutral"
          title={text.nodesWord}
          detail={verified.length > 0 ? theRest : text.everything}
        />
      </List>
    </Section>
  );
}
