export const inbox = ``;
