import { HttpError, type HttpClient, type HttpRequest } from '../../main/support/network/http-client';

export type TestRequest = Partial<Omit<HttpRequest, 'signal'>> & { url: string; abortAfterMs?: number };

/** A request and its outcome as plain data, so that both can cross into another process. */
export async function tryRequest(client: HttpClient, { abortAfterMs, ...request }: TestRequest) {
  const signal = abortAfterMs === undefined ? undefined : AbortSignal.timeout(abortAfterMs);
  try {
    const reply = await client.request({
      method: 'GET',
      maxBytes: 1000,
      timeoutMs: 60_000,
      signal,
      ...request,
    });
    return { status: reply.status, body: reply.body.toString() };
  } catch (error) {
    if (error instanceof HttpError) return { failure: error.kind };
    if (signal && error === signal.reason) return { failure: 'aborted' };
    throw error;
  }
}
