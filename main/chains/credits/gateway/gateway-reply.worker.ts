import { parentPort, workerData } from 'node:worker_threads';
import { toFailure } from '../../../../shared/errors';
import { readGatewayReply } from './reply';
import type { RawReply, ThreadAnswer } from './reply-thread';

function answer({ status, body }: RawReply): ThreadAnswer {
  try {
    return { blocks: readGatewayReply(status, body) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

parentPort?.postMessage(answer(workerData as RawReply));
