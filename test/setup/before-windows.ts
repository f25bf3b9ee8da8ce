import buildFirst from '../support/build-first';
import { startDisplay } from './display';
import { testElectron } from './test-electron';

export default async function beforeWindows() {
  buildFirst();
  process.env.TEST_ELECTRON = await testElectron();
  return startDisplay();
}
