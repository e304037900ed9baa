import type { Page } from '@playwright/test';
import type { Picture } from './picture.ts';

/** The kind, mode and content of all that is below `top`, as a tab's `git.fs` reads it. */
export function pictureIn(tab: Page, top = '/'): Promise<Picture> {
  return tab.evaluate(async (top) => {
    const fs = git.fs.promises;
    const found: Record<string, string> = {};
    const visit = async (path: string): Promise<unknown> => {
      const absolute = `${top}/${path}`;
      const { type, mode } = await fs.lstat(absolute);
      if (type === 'symlink') return (found[path] = `symlink ${await fs.readlink(absolute)}`);
      if (type === 'file') {
        const digest = new Uint8Array(await crypto.subtle.digest('SHA-1', await fs.readFile(absolute)));
        const hex = Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
        return (found[path] = `file ${(mode & 0o7777).toString(8)} ${hex}`);
      }
      if (path !== '') found[path] = 'directory';
      return Promise.all((await fs.readdir(absolute)).map((name) => visit(path ? `${path}/${name}` : name)));
    };
    await visit('');
    return found;
  }, top);
}

/** The code that a call in a tab rejects with, or `resolved`. */
export function codeOf(tab: Page, call: () => Promise<unknown>): Promise<string> {
  return tab.evaluate(`(${String(call)})().then(() => 'resolved', (error) => error.code)`);
}

/** The worker of the one instance that a tab has open. */
export function workerOf(tab: Page) {
  const worker = tab.workers().at(-1);
  if (worker === undefined) throw new Error('the tab has no worker');
  return worker;
}
