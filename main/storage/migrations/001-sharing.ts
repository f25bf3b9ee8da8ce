export const sharing = ``;
