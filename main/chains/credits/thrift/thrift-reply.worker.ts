import { answerParent } from '../../../support/threads';
import { decodeJsonReply } from './json';
import { readResult, RESULTS, type Method } from './results';

const read = ({ method, body }: { method: Method; body: string }): unknown =>
  readResult(decodeJsonReply(body), method, RESULTS[method]);
export type ReadThriftReply = typeof read;

void answerParent(read);
