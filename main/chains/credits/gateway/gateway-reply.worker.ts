import type { CreditsBlock } from '../../../../shared/contract/credits';
import { answerParent } from '../../../support/threads';
import { readGatewayReply } from './reply';

const read = ({ status, body }: { status: number; body: string }): CreditsBlock[] | undefined =>
  readGatewayReply(status, body);
export type ReadGatewayReply = typeof read;

void answerParent(read);
