import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';

const SSHD = '/usr/sbin/sshd';

export function canCompareWithSsh() {
  if ([SSHD, '/usr/bin/scp', '/usr/bin/rsync'].every(existsSync)) return true;
  console.warn('Skipping the comparison with scp and rsync: it needs openssh-server and rsync.');
  return false;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** An sshd on loopback with throw-away keys and its default ciphers. Returns the client's `-F` file, for host `peer`. */
export async function startSshd(dir: string) {
  const [hostKey, userKey, serverConfig, clientConfig] = ['host', 'user', 'sshd_config', 'ssh_config'].map(
    (name) => join(dir, name),
  );
  for (const key of [hostKey, userKey])
    execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  const port = await freePort();
  const write = (file: string, lines: string[]) => writeFileSync(file, `${lines.join('\n')}\n`);
  write(serverConfig, [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${hostKey}`,
    `AuthorizedKeysFile ${userKey}.pub`,
    'PasswordAuthentication no',
    'KbdInteractiveAuthentication no',
    'StrictModes no',
    'PidFile none',
    'Subsystem sftp internal-sftp',
  ]);
  write(clientConfig, [
    'Host peer',
    'HostName 127.0.0.1',
    `Port ${port}`,
    `IdentityFile ${userKey}`,
    'IdentitiesOnly yes',
    'StrictHostKeyChecking no',
    `UserKnownHostsFile ${join(dir, 'known')}`,
    'LogLevel ERROR',
    'BatchMode yes',
  ]);
  // As root, sshd insists on this empty folder, which only its service makes.
  if (process.getuid?.() === 0) mkdirSync('/run/sshd', { recursive: true });
  const sshd = spawn(SSHD, ['-D', '-e', '-f', serverConfig]);
  onTestFinished(() => void sshd.kill());
  let log = '';
  sshd.stderr.on('data', (text) => (log += text));
  await expect.poll(() => log, { timeout: 20_000 }).toContain('listening');
  return clientConfig;
}
