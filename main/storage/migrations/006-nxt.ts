export const nxt = ``;
