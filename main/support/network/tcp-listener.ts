import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';

export interface TcpListener {
  port: number;
  /** Goes on with the same port at these addresses. Open connections stay. */
  moveTo(addresses: string[]): Promise<void>;
  /** Also ends every connection. */
  close(): void;
}

interface ListenOptions {
  addresses: string[];
  /** Zero for any that is free. */
  port: number;
  /** Connections past these are closed at once. */
  limits: { total: number; perAddress: number };
  onConnection: (socket: Socket) => void;
}

/** Listens on one port at several addresses. */
export async function listenOnTcp({
  addresses,
  port,
  limits,
  onConnection,
}: ListenOptions): Promise<TcpListener> {
  const servers = new Map<string, Server>();
  const connections = new Map<Socket, string | undefined>();

  function admit(socket: Socket): void {
    // A failure always ends in `close`, which is what owners watch.
    socket.on('error', () => undefined);
    const fromThere = [...connections.values()].filter((address) => address === socket.remoteAddress);
    if (connections.size >= limits.total || fromThere.length >= limits.perAddress)
      return void socket.destroy();
    connections.set(socket, socket.remoteAddress);
    socket.once('close', () => connections.delete(socket));
    onConnection(socket);
  }

  const listener: TcpListener = {
    port,
    async moveTo(wanted) {
      for (const [address, server] of servers) {
        if (!wanted.includes(address) && servers.delete(address)) server.close();
      }
      for (const address of new Set(wanted.filter((each) => !servers.has(each)))) {
        const server = createServer(admit);
        await once(server.listen(listener.port, address), 'listening');
        servers.set(
          address,
          server.on('error', () => undefined),
        );
        listener.port = (server.address() as AddressInfo).port;
      }
    },
    close() {
      for (const server of servers.values()) server.close();
      servers.clear();
      for (const socket of connections.keys()) socket.destroy();
    },
  };
  try {
    await listener.moveTo(addresses);
  } catch (error) {
    listener.close();
    throw error;
  }
  return listener;
}
