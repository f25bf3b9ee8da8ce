import { parentPort, Worker, workerData } from 'node:worker_threads';
import { AppError, toFailure, type Failure } from '../../shared/errors';
import { bundledFile } from '../bundled-file';

type Work = (input: never) => unknown;
type Answer<Result> = { result: Result } | { failure: Failure } | { unforeseen: string };

/**
 * Starts a worker that calls `answerParent`, and gives what its work returns. Input and result are copied in one
 * go, so the result should be small or in slices, and a `Buffer` arrives as a plain `Uint8Array`. The work must
 * close its own files, since the thread may outlive its answer for a moment.
 */
export async function askThread<Task extends Work>(
  file: string,
  input: Parameters<Task>[0],
): Promise<Awaited<ReturnType<Task>>> {
  const worker = new Worker(bundledFile(file), { workerData: input });
  const answer = await new Promise<Answer<Awaited<ReturnType<Task>>>>((resolve, reject) => {
    worker.on('message', resolve).on('error', reject);
    worker.on('exit', (status) => reject(new Error(`${file} ended with ${status} before it answered`)));
  });
  void worker.terminate();
  if ('unforeseen' in answer) throw new Error(answer.unforeseen);
  if ('failure' in answer) throw new AppError(answer.failure.code, answer.failure.reason);
  return answer.result;
}

/** The worker's side of `askThread`. */
export async function answerParent(work: Work): Promise<void> {
  // A thread that ends by itself waits for V8's compiler, which may be waiting for that thread to collect garbage
  // (nodejs/node#54918). The app could then never quit, so the thread stays until its parent ends it.
  parentPort?.ref();
  const answer = (message: Answer<unknown>): void => parentPort?.postMessage(message);
  try {
    answer({ result: await work(workerData as never) });
  } catch (error) {
    const failure = toFailure(error);
    answer(failure.code === 'unexpected' ? { unforeseen: String(error) } : { failure });
  }
}
