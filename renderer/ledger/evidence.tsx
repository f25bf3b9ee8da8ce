import { Server, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ExplorerCheck } from '../../shared/contract/explorer';
import { t } from '../../shared/messages/translate';
import { Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Notice } from '../ui/status';

export const allPassed = (checks: ExplorerCheck[]): boolean => checks.every(({ passed }) => passed);

export const isProven = (checks: ExplorerCheck[]): boolean =>
  checks.some(({ what, passed }) => what === 'proof' && passed);

/** Goes first on a page, and is nothing while every check has passed. */
export function FailedChecks({ checks }: { checks: ExplorerCheck[] }): ReactNode {
  if (allPassed(checks)) return null;
  const failures = checks
    .filter(({ passed }) => !passed)
    .map(({ what }) => t(`explorer.evidence.failed.${what}`));
  return (
    <Notice tone="danger" title={t('explorer.evidence.failedTitle')}>
      {[...new Set(failures), t('explorer.evidence.failedAdvice')].join(' ')}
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
  const verified = [...new Set(checks.map(({ what }) => what))].map((what) =>
    about === 'block' && what !== 'proof'
      ? t(`explorer.evidence.passedForBlock.${what}`)
      : t(`explorer.evidence.passed.${what}`),
  );
  const theRest =
    about === 'transaction' && !isProven(checks)
      ? t('explorer.evidence.theRestOfTransaction')
      : t('explorer.evidence.theRest');
  return (
    <Section title={t('explorer.evidence.title')}>
      <List label={t('explorer.evidence.title')}>
        {verified.length > 0 && (
          <Row
            icon={ShieldCheck}
            tone="success"
            title={t('explorer.evidence.verified')}
            detail={verified.join(' ')}
          />
        )}
        <Row
          icon={Server}
          tone="neutral"
          title={t('explorer.evidence.nodesWord')}
          detail={verified.length > 0 ? theRest : t('explorer.evidence.everything')}
        />
      </List>
    </Section>
  );
}
