import type { Call } from './define';

/**
 * The contract, by the first word of a call's name. The handlers, the window and the command line all derive from it.
 * Schemas are slow to build, so a group is loaded when it is first called.
 */
const groups = {
  app: () => import('./app'),
  alerts: () => import('./alerts'),
  vault: () => import('./vault'),
  library: () => import('./library'),
  peers: () => import('./peers'),
  transfers: () => import('./transfers'),
  phones: () => import('./phones'),
  localsend: () => import('./localsend'),
  networks: () => import('./networks'),
  wallet: () => import('./wallet'),
  payments: () => import('./payments'),
  inbox: () => import('./inbox'),
  links: () => import('./links'),
  requests: () => import('./requests'),
  nxt: () => import('./nxt'),
  catalogue: () => import('./catalogue'),
  obyte: () => import('./obyte'),
  posts: () => import('./posts'),
  credits: () => import('./credits'),
  explorer: () => import('./explorer'),
  stamps: () => import('./stamps'),
  neighbour: () => import('./neighbour'),
};

type Group = keyof typeof groups;

type Declared<Ending extends string> = {
  [Name in Group]: Awaited<ReturnType<(typeof groups)[Name]>> extends Record<`${Name}${Ending}`, infer Table>
    ? Table
    : never;
}[Group];

type Joined<Tables> = (Tables extends unknown ? (table: Tables) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** Every call into the core: each group's `<name>Calls`. */
export type Calls = Joined<Declared<'Calls'>>;

/** Everything that the core announces: each group's `<name>Events`. */
export type Events = Joined<Declared<'Events'>>;

async function callsOf(group: string): Promise<Record<string, Call>> {
  if (!Object.hasOwn(groups, group)) return {};
  const declared: Record<string, unknown> = await groups[group as Group]();
  return declared[`${group}Calls`] as Record<string, Call>;
}

export async function findCall(method: string): Promise<Call | undefined> {
  const calls = await callsOf(method.split('.')[0] ?? '');
  return Object.hasOwn(calls, method) ? calls[method] : undefined;
}

export async function listMethods(): Promise<string[]> {
  return (await Promise.all(Object.keys(groups).map(callsOf))).flatMap((calls) => Object.keys(calls));
}
