import { useState, type ReactNode } from 'react';
import type { NewWords } from '../../shared/contract/vault';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { TextField } from '../ui/fields';
import { Stack } from '../ui/layout';
import { toast } from '../ui/toasts';
import { StepDialog } from './step-dialog';
import { useNewPassword } from './use-new-password';
import { WordList } from './word-list';

interface CheckStepProps {
  draft: NewWords;
  password: string;
  onBack: () => void;
  onClose: () => void;
}

function CheckStep({ draft: { draftId, asked }, password, ...leaving }: CheckStepProps): ReactNode {
  const [answers, setAnswers] = useState(asked.map(() => ''));

  async function create(replace: boolean): Promise<void> {
    await call('vault.create', { draftId, answers, password, replace });
    toast(t('vault.create.done'));
    leaving.onClose();
  }

  return (
    <StepDialog
      {...leaving}
      title={t('vault.create.checkTitle')}
      description={t('vault.create.step', { number: 3, detail: t('vault.create.checkDetail') })}
      submitLabel={t('vault.create.finish')}
      onSubmit={create}
    >
      <Stack gap={3}>
        {asked.map((position, index) => (
          <TextField
            key={position}
            label={t('vault.create.word', { position })}
            maxLength={64}
            value={answers[index] ?? ''}
            onChange={(typed) => setAnswers(answers.with(index, typed))}
          />
        ))}
      </Stack>
    </StepDialog>
  );
}

export function CreateDialog({ onClose }: { onClose: () => void }): ReactNode {
  const password = useNewPassword(t('vault.password.label'));
  const [step, setStep] = useState<'password' | 'words' | 'check'>('password');
  const [draft, setDraft] = useState<NewWords>();

  async function showWords(): Promise<void> {
    password.read();
    // The same words again after Back: some may be on paper already.
    setDraft(draft ?? (await call('vault.newWords')));
    setStep('words');
  }

  if (step === 'password' || !draft) {
    return (
      <StepDialog
        key="password"
        title={t('vault.create.passwordTitle')}
        description={t('vault.create.step', { number: 1, detail: t('vault.create.passwordDetail') })}
        submitLabel={t('vault.next')}
        onSubmit={showWords}
        onClose={onClose}
      >
        {password.fields}
      </StepDialog>
    );
  }
  if (step === 'check')
    return (
      <CheckStep draft={draft} password={password.read()} onBack={() => setStep('words')} onClose={onClose} />
    );
  return (
    <StepDialog
      key="words"
      title={t('vault.create.wordsTitle')}
      description={t('vault.create.step', { number: 2, detail: t('vault.create.wordsDetail') })}
      submitLabel={t('vault.create.written')}
      onSubmit={() => setStep('check')}
      onBack={() => setStep('password')}
      onClose={onClose}
    >
      <WordList words={draft.words} />
    </StepDialog>
  );
}
