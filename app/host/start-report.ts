/** The desktop app prints this once it has a window, so that the command line need not fall back on the browser. */
export const STARTED_LINE = 'Satchel has started.';

/** Printed before the JSON of a failure to open the profile. */
export const FAILED_PREFIX = 'Satchel has failed: ';
