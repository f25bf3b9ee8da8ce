import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';

/** The node understood and said no. Its own words are for matching against, never for showing. */
export class NodeRefusal extends AppError {
  constructor(readonly nodeMessage: string) {
    super('node-refused', msg('ethereum.error.nodeRefused'));
  }
}

/** No server hands out the data at present. That says nothing about what the chain holds. */
export class NodeLacksData extends AppError {
  constructor(network: Text) {
    super('node-lacks', msg('ethereum.error.nodeLacksData', { network }));
  }
}

const unless =
  (Kind: abstract new (...args: never[]) => Error) =>
  <Value>(asking: Promise<Value>): Promise<Value | undefined> =>
    asking.catch((error: unknown) => {
      if (error instanceof Kind) return undefined;
      throw error;
    });

/** For a question to which "no" is an answer, such as a call that reverts. */
export const unlessRefused = unless(NodeRefusal);
/** For what may have been pruned. Undefined means "not known", never "nothing". */
export const unlessLacking = unless(NodeLacksData);
/** For work that is kept as undone, whatever the server's reason. */
export const unlessFailing = unless(AppError);
