export const stamps = ``;
