import type { Locator } from '@playwright/test';

/** A double click whose second half comes, at the same place, once the screen has answered the first. */
export async function slowDoubleClick(target: Locator, hasAnswered: () => Promise<void>) {
  const { mouse } = target.page();
  await target.click();
  await hasAnswered();
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}
