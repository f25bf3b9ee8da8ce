import { findCall, type Calls } from '../shared/contract';
import {
  createClient,
  type Client,
  type Method,
  type Reply,
  type Transport,
} from '../shared/contract/client';
import type { Handlers } from '../shared/contract/define';
import { AppError, toErrorView } from '../shared/errors';
import { parseOrFail } from '../shared/parse';
import { loadLanguage, type LanguageTag } from '../shared/messages/load-language';
import { msg } from '../shared/messages/message';
import { ENGLISH, inLanguage, type Language } from '../shared/messages/language';
import type { Log } from './storage/log';

/** The window has asked the user already; a command has to prove that it speaks for them. */
export type Caller = { kind: 'window' } | { kind: 'command'; password?: string };

export type Dispatch = (method: string, input: unknown, caller: Caller) => Promise<Reply>;

interface DispatchOptions<Early extends Method> {
  handlers: Pick<Handlers<Calls>, Early>;
  loadRest: () => Promise<{
    handlers: Omit<Handlers<Calls>, NoInfer<Early>>;
    withPassword: <Result>(password: string, run: () => Promise<Result>) => Promise<Result>;
  }>;
  windowLanguage: () => LanguageTag;
  log: Log;
}

/** The one door into the core: every argument is parsed here, whichever host carried it. */
export function createDispatch<Early extends Method>({
  handlers,
  loadRest,
  windowLanguage,
  log,
}: DispatchOptions<Early>): Dispatch {
  async function handle(
    method: string,
    input: unknown,
    caller: Caller,
    language: Language,
  ): Promise<unknown> {
    const declared = await findCall(method);
    if (!declared)
      throw new AppError(
        'unknown-method',
        msg('dispatch.error.unknownMethod', { method: method.slice(0, 80) }),
      );
    const parsed = parseOrFail(declared.input, input ?? undefined, {
      code: 'bad-input',
      problem: msg('dispatch.error.badInput', { method }),
    });
    const table: Record<string, unknown> = method in handlers ? handlers : (await loadRest()).handlers;
    const handler = table[method] as (input: unknown) => unknown;
    // Parsing the result turns messages into words, and drops whatever the contract does not declare.
    const run = async (): Promise<unknown> => {
      const result = await handler(parsed);
      if (declared.output.def.type === 'void') return undefined;
      return inLanguage(language, () => declared.output.parse(result));
    };
    if (!declared.guarded || caller.kind === 'window') return run();
    if (caller.password === undefined)
      throw new AppError('password-needed', msg('dispatch.error.passwordNeeded'));
    return (await loadRest()).withPassword(caller.password, run);
  }

  return async (method, input, caller) => {
    let language = ENGLISH;
    try {
      // Scripts read what a command prints, so it does not change with a setting.
      if (caller.kind === 'window') language = await loadLanguage(windowLanguage());
      return { result: await handle(method, input, caller, language) };
    } catch (error) {
      if (!(error instanceof AppError)) log.error(`${method} failed`, error);
      return { error: inLanguage(language, () => toErrorView(error)) };
    }
  };
}

/** Calls a core in this process with the window's rights. */
export function windowClient(core: { dispatch: Dispatch; subscribe: Transport['subscribe'] }): Client {
  return createClient({
    invoke: (method, input) => core.dispatch(method, input, { kind: 'window' }),
    subscribe: core.subscribe,
  });
}
