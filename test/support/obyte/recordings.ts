import { readVectors } from '../files';

export const vectors = readVectors('obyte/vectors.json');

export function exchanges(file: string) {
  return readVectors(`obyte/recorded/${file}.json`).exchanges;
}

/** Each request that the client made in a recorded exchange, with the hub's response if one came. */
export function requestsIn(exchange) {
  const frames = exchange.frames.filter((each) => each.frame);
  return frames
    .filter(({ dir, frame }) => dir === 'out' && frame[0] === 'request')
    .map((sent) => {
      const request = sent.frame[1];
      const answer = frames
        .slice(frames.indexOf(sent))
        .find(({ dir, frame }) => dir === 'in' && frame[0] === 'response' && frame[1].tag === request.tag);
      return { ...request, answered: Boolean(answer), response: answer?.frame[1].response };
    });
}

/** A copy of the history vector with one of its listed changes made. */
export function tamperedHistory({ op, path, value, index, length }) {
  const reply = structuredClone(vectors.history.response);
  const steps = path.split('.');
  const last = steps.pop();
  const holder = steps.reduce((node, step) => node[step], reply);
  if (op === 'set') holder[last] = value;
  else if (op === 'remove') holder[last].splice(index, 1);
  else holder[last].length = length;
  return reply;
}
