import type { WindowFeature } from '../core/feature';
import { GateDialog } from './gate-dialog';
import { reportActivity } from './report-activity';
import { VaultSettings } from './vault-settings';

reportActivity();

export const vault: WindowFeature = {
  alertDialogs: { 'vault-damaged': GateDialog },
  Settings: VaultSettings,
};
