import type { Page } from '@playwright/test';

export const LONGEST_TASK_MS = 100;

declare global {
  /** In the page: the lengths of its long tasks so far. */
  var longTasks: number[];
}

/** Gives a function that tells the longest task on a page's thread since it was last called. Under 50 ms is 0. */
export async function watchLongTasks(page: Page) {
  await page.evaluate(() => {
    globalThis.longTasks = [];
    new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((it) => it.duration))).observe({
      type: 'longtask',
    });
  });
  // The wait lets the animations end.
  return () => page.waitForTimeout(600).then(() => page.evaluate(() => Math.max(0, ...longTasks.splice(0))));
}
