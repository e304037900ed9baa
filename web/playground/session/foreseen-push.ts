import type { RunResult } from '../../client/index.ts';
import type { Place } from './place.ts';

const FATES = { ' ': 'moved', '*': 'created', '+': 'forced', '-': 'deleted', '!': 'rejected' } as const;

/** What a push would do to one of the remote's refs. */
export interface PushedRef {
  /** As `refs/heads/main`. */
  readonly ref: string;
  readonly fate: (typeof FATES)[keyof typeof FATES];
  /** The commit that is sent. A deletion has none. */
  readonly oid: string | undefined;
  /** Why it would be rejected, in git's words, such as `fetch first`. */
  readonly reason: string | undefined;
}

export interface ForeseenPush {
  readonly url: string;
  /** Those that are up to date are left out. */
  readonly refs: readonly PushedRef[];
}

/** Reads the output of `git push --porcelain`. Undefined if the push got no further than its own words. */
export async function readPush(place: Place, { stdout }: RunResult): Promise<ForeseenPush | undefined> {
  const url = /^To (.+)$/m.exec(stdout)?.[1];
  if (url === undefined) return undefined;
  const refs: PushedRef[] = [];
  for (const [, flag, from, ref = '', reason] of stdout.matchAll(
    /^([ *+!-])\t(.*):(\S+)\t.*?(?: \((.*)\))?$/gm,
  )) {
    const oid = from ? await place.attempt('rev-parse', '--verify', `${from}^{commit}`) : undefined;
    refs.push({ ref, fate: FATES[flag as keyof typeof FATES], oid: oid?.trim(), reason });
  }
  return { url, refs };
}
