import type { WindowFeature } from '../core/feature';
import { QuestionDialog } from './question-dialog';

export const posts: WindowFeature = { alertDialogs: { 'ledger-question': QuestionDialog } };
