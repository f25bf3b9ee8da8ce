export const payments = ``;
