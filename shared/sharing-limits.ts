export const MAX_NAME_LENGTH = 64;
export const MAX_TEXT_LENGTH = 100_000;
