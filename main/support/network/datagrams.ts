import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';

/** Hears a UDP port that other programs may share. Only the wildcard address gets broadcast and multicast. */
export async function hearDatagrams(
  port: number,
  onDatagram: (bytes: Buffer, source: string) => void,
): Promise<Socket> {
  const socket = createSocket({ type: 'udp4', reuseAddr: true }, (bytes, from) =>
    onDatagram(bytes, from.address),
  );
  try {
    await once(socket.bind(port), 'listening');
  } catch (error) {
    socket.close();
    throw error;
  }
  // An error here is about one datagram, and the socket goes on.
  return socket.on('error', () => undefined);
}

/**
 * Sends one datagram from the interface that has the address `from`: otherwise a VPN's route would take it.
 * Like any datagram it may be lost, as it is when that interface has just gone.
 */
export async function sendDatagram(
  bytes: Buffer,
  { from, to, port }: { from: string; to: string; port: number },
): Promise<void> {
  const socket = createSocket('udp4');
  try {
    await once(socket.bind(0, from), 'listening');
    socket.setBroadcast(true);
    socket.setMulticastInterface(from);
    socket.setMulticastTTL(1);
    await new Promise((resolve) => socket.send(bytes, port, to, resolve));
  } catch {
    // The next datagram may get through.
  } finally {
    socket.close();
  }
}
