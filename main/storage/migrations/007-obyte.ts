export const obyte = ``;
