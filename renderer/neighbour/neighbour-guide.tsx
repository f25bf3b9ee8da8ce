import { BookOpen, Check, HandCoins, Link2, Wallet, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Step, Visit } from '../../shared/contract/neighbour';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { navigate, openAlert } from '../core/navigation';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Section } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Badge, Notice } from '../ui/status';
import { attempt } from '../ui/toasts';

const ICONS: Record<Step, LucideIcon> = {
  translation: BookOpen,
  wallet: Wallet,
  link: Link2,
  payment: HandCoins,
};
const STEPS = Object.keys(ICONS) as Step[];

function StepButton({ step, visit: { steps, alert } }: { step: Step; visit: Visit }): ReactNode {
  const repeat = useAction(async () => step !== 'wallet' && call('neighbour.repeat', { step }));
  if (steps[step] === 'waiting') {
    return (
      <Button small variant="primary" busy={!alert} onClick={() => alert && openAlert(alert)}>
        {t('neighbour.answer')}
      </Button>
    );
  }
  return step === 'wallet' ? (
    <Button small variant="primary" onClick={() => navigate('wallet')}>
      {t('neighbour.openWallet')}
    </Button>
  ) : (
    <Button small busy={repeat.busy} onClick={() => repeat.run()}>
      {t('neighbour.repeat')}
    </Button>
  );
}

/** Shown while the practice neighbour is here. */
export function NeighbourGuide(): ReactNode {
  const visit = useQuery('neighbour.visit').data;
  if (!visit) return null;
  const current =
    STEPS.find((step) => visit.steps[step] === 'waiting') ??
    STEPS.find((step) => visit.steps[step] === 'open');
  const dismiss = (
    <Button small onClick={() => attempt(call('neighbour.dismiss'))}>
      {t('neighbour.dismiss')}
    </Button>
  );
  return (
    <Section title={t('neighbour.title')} description={t('neighbour.description')} actions={dismiss}>
      <List label={t('neighbour.title')}>
        {STEPS.map((step) => {
          const isDone = visit.steps[step] === 'done';
          return (
            <Row
              key={step}
              icon={isDone ? Check : ICONS[step]}
              tone={isDone ? 'success' : step === current ? 'accent' : 'neutral'}
              title={t(`neighbour.steps.${step}.title`)}
              detail={
                step === 'link' && visit.code
                  ? t('neighbour.code', { code: visit.code })
                  : t(`neighbour.steps.${step}.detail`)
              }
              end={
                isDone ? (
                  <Badge tone="success">{t('neighbour.done')}</Badge>
                ) : (
                  step === current && <StepButton step={step} visit={visit} />
                )
              }
            />
          );
        })}
      </List>
      {visit.problem && <Notice tone="danger">{visit.problem}</Notice>}
      {!current && <Notice tone="success">{t('neighbour.finished')}</Notice>}
    </Section>
  );
}
