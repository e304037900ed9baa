import type { Place } from './place.ts';

export const MOST_REFLOG_ENTRIES = 200;

export interface ReflogEntry {
  /** Undefined where there was no commit. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly message: string;
}

/**
 * The newest entries, newest first. They are read from the file, since `git reflog` has nothing to say of a HEAD
 * that is on a branch with no commit yet.
 */
export async function readReflog(place: Place, path: string): Promise<ReflogEntry[]> {
  const lines = (await place.readText(path))?.trimEnd().split('\n') ?? [];
  return lines
    .slice(-MOST_REFLOG_ENTRIES)
    .reverse()
    .map((line) => {
      const [from, to] = line.split(' ', 2).map((word) => /^(?!0+$)[\da-f]{40}$/.exec(word)?.[0]);
      return { from, to, message: /\t(.*)/.exec(line)?.[1] ?? '' };
    });
}
