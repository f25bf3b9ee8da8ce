/** Integers of every width are `bigint`, text is bytes, and a set is a list. A map is its keys and values in turn. */
export type ThriftValue = boolean | bigint | number | Buffer | ThriftValue[] | ThriftStruct;

/** Fields by their id. */
export interface ThriftStruct {
  [id: number]: ThriftValue;
}

/** The calls that Satchel makes take only i64 and binary arguments, with ids from 1. */
export interface ThriftCall {
  method: string;
  sequenceId: number;
  args: (bigint | Buffer)[];
}

export interface ThriftReply {
  method: string;
  kind: number;
  body: ThriftStruct;
}

export const MESSAGE_KIND = { call: 1, reply: 2, exception: 3 };
