export const library = ``;
