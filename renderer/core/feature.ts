import type { ComponentType } from 'react';
import type { Route } from '../../shared/contract/app';

export interface AlertDialogProps {
  subject: string;
  onClose: () => void;
}

/** What a feature adds to the window. */
export interface WindowFeature {
  screen?: {
    id: Route['screen'];
    Screen: ComponentType;
    /** Shown beside the screen's name in the sidebar: a `<Count>`. */
    Badge?: ComponentType;
  };
  /** By the kind of alert. */
  alertDialogs?: Record<string, ComponentType<AlertDialogProps>>;
  /** One or more `<Section>`s of the Settings screen. */
  Settings?: ComponentType;
}
