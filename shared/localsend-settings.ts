/** LocalSend 1.18 does not encode its query, so it cannot send other characters. */
export const LOCALSEND_PIN = /^[A-Za-z0-9-]{1,32}$/;

export const isLocalSendPort = (port: number): boolean =>
  Number.isInteger(port) && port >= 1024 && port <= 65_535;
