import type { english } from './en';
import type { MessageParams } from './params';

/** Codes are stored, so a released one keeps its meaning and its parameters. */
export type Code = keyof typeof english;

/** Words to show: a message of ours, or a string that stays as it is, such as a name or what an earlier release stored. */
export type Text = Message | string;

/** A list is shown with the language's own separators. */
export type Param = Text | number | Text[];

/** Something to say, in no language yet. It is plain JSON, so it can be stored or sent to a thread. */
export interface Message {
  code: Code;
  params?: Record<string, Param>;
}

/** The arguments that follow a code: none, or its parameters. */
export type ParamsOf<C extends Code> = C extends keyof MessageParams ? [params: MessageParams[C]] : [];

export function msg<C extends Code>(code: C, ...[params]: ParamsOf<C>): Message {
  return params ? { code, params } : { code };
}
