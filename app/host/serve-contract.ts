import type { WebSocket } from 'ws';
import { z } from 'zod';
import type { Core } from '../../main/core';
import type { Caller } from '../../main/dispatch';

export const MAX_FRAME_BYTES = 32 * 1024 * 1024;
const POLICY_VIOLATION = 1008;

const Request = z.object({
  id: z.number(),
  method: z.string(),
  input: z.unknown().optional(),
  password: z.string().max(4096).optional(),
});

function parseRequest(data: unknown): z.infer<typeof Request> | undefined {
  try {
    return Request.parse(JSON.parse(String(data)));
  } catch {
    return undefined;
  }
}

/** The answering end of the contract over a WebSocket. */
export function serveContract(socket: WebSocket, core: Core, kind: Caller['kind']): void {
  const send = (frame: object): void => socket.send(JSON.stringify(frame));
  const unsubscribe = core.subscribe((event, payload) => send({ event, payload }));
  socket.on('close', unsubscribe);
  socket.on('error', () => socket.terminate());
  socket.on('message', (data) => {
    const request = parseRequest(data);
    if (!request) return socket.close(POLICY_VIOLATION, 'Malformed request');
    const { id, method, input, password } = request;
    const caller: Caller = kind === 'command' ? { kind, password } : { kind };
    void core.dispatch(method, input, caller).then((reply) => send({ id, ...reply }));
  });
}
