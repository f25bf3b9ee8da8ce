import type { Answered, QuestionData } from '../../../shared/contract/posts';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import type { Alerts } from '../../alerts/alerts';

const ALERT = 'ledger-question';
const MAX_WAITING = 20;

interface Question extends QuestionData {
  /** The alert's second line. */
  detail: Text;
  accept: () => Answered | Promise<Answered>;
}

/** What a ledger has to ask the user, each as an alert that stays until it is answered. */
export interface Questions {
  ask: (subject: string, question: Question) => void;
  withdraw: (subject: string) => void;
  get: (subject: string) => Question;
  answer: (subject: string, accept: boolean) => Promise<Answered>;
}

export function createQuestions(alerts: Pick<Alerts, 'raise' | 'clear'>): Questions {
  const waiting = new Map<string, Question>();

  function withdraw(subject: string): void {
    waiting.delete(subject);
    alerts.clear(ALERT, subject);
  }

  function get(subject: string): Question {
    const question = waiting.get(subject);
    if (!question) throw new AppError('question-gone', msg('posts.error.notWaiting'));
    return question;
  }

  return {
    withdraw,
    get,
    ask(subject, question) {
      waiting.set(subject, question);
      for (const old of [...waiting.keys()].slice(0, -MAX_WAITING)) withdraw(old);
      alerts.raise({ kind: ALERT, subject, title: question.title, detail: question.detail });
    },
    async answer(subject, accept) {
      const answered = accept ? await get(subject).accept() : {};
      withdraw(subject);
      return answered;
    },
  };
}
