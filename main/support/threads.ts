import { once } from 'node:events';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { AppError, toFailure, type Failure } from '../../shared/errors';
import { bundledFile } from '../bundled-file';

type Work = (input: never) => unknown;
type Answer<Result> = { result: Result } | { failure: Failure };

/**
 * Starts a worker that calls `answerParent`, and gives what its work returns. Input and result are copied in one
 * go, so the result should be small or in slices, and a `Buffer` arrives as a plain `Uint8Array`.
 */
export async function askThread<Task extends Work>(
  file: string,
  input: Parameters<Task>[0],
): Promise<Awaited<ReturnType<Task>>> {
  const worker = new Worker(bundledFile(file), { workerData: input });
  const [answer] = (await once(worker, 'message')) as [Answer<Awaited<ReturnType<Task>>>];
  if ('failure' in answer) throw new AppError(answer.failure.code, answer.failure.reason);
  return answer.result;
}

/** The worker's side of `askThread`. */
export async function answerParent(work: Work): Promise<void> {
  try {
    parentPort?.postMessage({ result: await work(workerData as never) });
  } catch (error) {
    parentPort?.postMessage({ failure: toFailure(error) });
  }
}
