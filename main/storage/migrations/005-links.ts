export const links = ``;
