import { parseArgs } from 'node:util';
import { absoluteTarget, type LaunchFlags } from '../../host/launch-options';

/** Chromium's own flags share the line with ours, so unknown ones are let through. */
export function readLaunchArguments(argv: string[]): { flags: LaunchFlags; targets: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    strict: false,
    options: {
      profile: { type: 'string' },
      interface: { type: 'string', multiple: true },
      with: { type: 'string', multiple: true },
    },
  });
  const flags = {
    profile: typeof values.profile === 'string' ? values.profile : undefined,
    interface: values.interface?.map(String),
    with: values.with?.map(String),
  };
  // Unpackaged, Electron is given our own script as an argument.
  const targets = positionals.filter((given) => !given.endsWith('electron.cjs')).map(absoluteTarget);
  return { flags, targets };
}
