import './web-crypto';
import { launchOptions } from '../host/launch-options';
import { launch } from './launch';
import { readLaunchArguments } from './startup/launch-arguments';
import { BUILT_PAGE } from './window/page-session';

const { flags, targets } = readLaunchArguments(process.argv);
launch({ options: launchOptions(flags), targets, page: BUILT_PAGE });
