import { errorCode } from '../../../shared/errors';
import { listenOnTcp, type TcpListener } from '../../support/network/tcp-listener';

/** Below the range that systems hand out by themselves. */
export const USUAL_PORT = 27810;
/** Fixed, so that one firewall rule can let them in. More downloads at once take any port. */
export const DOWNLOAD_PORTS = Array.from({ length: 10 }, (_, index) => USUAL_PORT + 1 + index);

export function isPortTaken(error: unknown): boolean {
  return ['EADDRINUSE', 'EACCES'].includes(errorCode(error) ?? '');
}

/** Listens on the first of `ports` that is free, where 0 means any. */
export async function listenOnFirstFree(
  [port = 0, ...others]: number[],
  options: Omit<Parameters<typeof listenOnTcp>[0], 'port'>,
): Promise<TcpListener> {
  try {
    return await listenOnTcp({ ...options, port });
  } catch (error) {
    if (others.length === 0 || !isPortTaken(error)) throw error;
    return listenOnFirstFree(others, options);
  }
}
