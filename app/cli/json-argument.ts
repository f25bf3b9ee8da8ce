import { AppError } from '../../shared/errors';

export function parseJsonArgument(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new AppError(
      'bad-input',
      'The input is not valid JSON. Put it in single quotes, and its keys in double quotes.',
      { cause },
    );
  }
}
