import { randomInt, randomUUID } from 'node:crypto';
import type { NewWords } from '../../shared/contract/vault';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { createKeychain } from './keychain';
import { secretsFromWords } from './wallet-secrets';
import type { SeedCheck } from './vault';

const ASKED_WORDS = 3;

/** The words of a wallet that is about to be made, and the check that they were written down. */
export interface WordDrafts {
  require: (isSuitable: SeedCheck) => void;
  begin(): Promise<NewWords>;
  /** Gives the phrase if the answers are right. */
  check(draftId: string, answers: string[]): Promise<string>;
  forget(): void;
}

export function createWordDrafts(): WordDrafts {
  let draft: NewWords | undefined;
  const checks: SeedCheck[] = [];

  async function drawPhrase(): Promise<string> {
    const { generateRecoveryWords } = await import('./recovery-words');
    const { words, seed } = await secretsFromWords(generateRecoveryWords());
    const verdicts = await Promise.all(checks.map((isSuitable) => isSuitable(createKeychain(() => seed))));
    return verdicts.includes(false) ? drawPhrase() : words;
  }

  return {
    require: (isSuitable) => checks.push(isSuitable),
    async begin() {
      const words = (await drawPhrase()).split(' ');
      // One word is asked from each third, so that a list that was given up halfway cannot pass.
      const span = words.length / ASKED_WORDS;
      const asked = Array.from({ length: ASKED_WORDS }, (_, third) => third * span + randomInt(span) + 1);
      draft = { draftId: randomUUID(), words, asked };
      return draft;
    },
    async check(draftId, answers) {
      const { isTypedWord } = await import('./recovery-words');
      if (draft?.draftId !== draftId) throw new AppError('words-expired', msg('vault.error.wordsGone'));
      const { words, asked } = draft;
      const wrong = asked.find(
        (position, index) => !isTypedWord(answers[index] ?? '', words[position - 1] ?? ''),
      );
      if (wrong !== undefined)
        throw new AppError('wrong-word', msg('vault.error.wrongWord', { position: wrong }));
      return words.join(' ');
    },
    forget() {
      draft = undefined;
    },
  };
}
