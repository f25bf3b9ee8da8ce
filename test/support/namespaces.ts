import { execFileSync, spawn, spawnSync, type SpawnOptionsWithoutStdio } from 'node:child_process';
import { once } from 'node:events';

/** Pass to `describe.runIf`. A user who may not make namespaces gets a message; CI gets a failure. */
export function canMakeNamespaces() {
  if (spawnSync('unshare', ['--net', '--mount', 'ip', 'link', 'add', 'probe', 'type', 'veth']).status === 0)
    return true;
  if (process.env.CI) throw new Error('CI must be able to make network namespaces.');
  console.warn('Skipping the tests in network namespaces: they need Linux, root and iproute2.');
  return false;
}

type Cleanup = (work: () => void) => void;

/**
 * A computer of its own: network and mount namespaces, with only loopback. They have no name and last as long
 * as their processes, so a killed test run leaves nothing behind. Pass vitest's `onTestFinished`.
 */
export async function makeComputer(cleanup: Cleanup) {
  const holder = spawn('unshare', ['--net', '--mount', 'sh', '-c', 'ip link set lo up && echo && exec cat']);
  cleanup(() => void holder.kill('SIGKILL'));
  await once(holder.stdout, 'data');
  /** Put before a command to run it on this computer. */
  const prefix = ['nsenter', `--target=${holder.pid}`, '--net', '--mount', `--wd=${process.cwd()}`];
  return {
    pid: holder.pid!,
    prefix,
    /** Runs a shell script there, to its end. */
    sh: (script: string) =>
      execFileSync(prefix[0], [...prefix.slice(1), 'sh', '-ec', script], { encoding: 'utf8' }),
    spawn(command: string, args: string[], options?: SpawnOptionsWithoutStdio) {
      const child = spawn(prefix[0], [...prefix.slice(1), command, ...args], options);
      cleanup(() => void child.kill('SIGKILL'));
      return child;
    },
  };
}

export type Computer = Awaited<ReturnType<typeof makeComputer>>;

/** A switch that carries broadcast and multicast between the computers plugged into it. */
export async function makeLan(cleanup: Cleanup) {
  const hub = await makeComputer(cleanup);
  hub.sh('ip link add hub type bridge mcast_snooping 0; ip link set hub up');
  let ports = 0;
  return {
    /** `address` is written as `10.1.0.2/24`. */
    plug(computer: Computer, address: string, name = 'eth0') {
      const port = `port${ports++}`;
      hub.sh(
        `ip link add ${port} type veth peer name ${name} netns ${computer.pid}; ip link set ${port} master hub up`,
      );
      computer.sh(`ip address add ${address} broadcast + dev ${name}; ip link set ${name} up`);
    },
  };
}
