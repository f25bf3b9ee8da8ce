import { join } from 'node:path';
import { app, screen, type BrowserWindow, type Rectangle } from 'electron';
import { fs } from '../../../main/support/files';

interface Place {
  bounds: Partial<Rectangle>;
  maximized: boolean;
}

const DEFAULT_PLACE: Place = { bounds: { width: 1120, height: 760 }, maximized: false };
const GRAB_MARGIN = 60;

// Not in the settings: the window opens while those are still loading.
const placeFile = (): string => join(app.getPath('userData'), 'place.json');

/** Checked by hand, since loading zod would hold up the window. */
function isSavedPlace(value: unknown): value is Rectangle & { maximized?: unknown } {
  if (typeof value !== 'object' || value === null) return false;
  return ['x', 'y', 'width', 'height'].every((name) => Number.isInteger(Reflect.get(value, name)));
}

function isReachable({ x, y, width }: Rectangle): boolean {
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x + width > area.x + GRAB_MARGIN &&
        x < area.x + area.width - GRAB_MARGIN &&
        y > area.y - GRAB_MARGIN &&
        y < area.y + area.height - GRAB_MARGIN,
    );
}

/** Where the window was last, unless that was on a screen that is gone. */
export function lastPlace(): Place {
  try {
    const saved: unknown = JSON.parse(fs.readFileSync(placeFile(), 'utf8'));
    if (!isSavedPlace(saved)) return DEFAULT_PLACE;
    const { x, y, width, height, maximized } = saved;
    const bounds = { x, y, width, height };
    return isReachable(bounds) ? { bounds, maximized: maximized === true } : DEFAULT_PLACE;
  } catch {
    return DEFAULT_PLACE;
  }
}

export function rememberPlace(window: BrowserWindow): void {
  try {
    // Not atomic, which would load a library before the window opens: a torn file only means the default place.
    fs.writeFileSync(
      placeFile(),
      JSON.stringify({ ...window.getNormalBounds(), maximized: window.isMaximized() }),
    );
  } catch {
    // A full disk must not keep the window from closing.
  }
}
