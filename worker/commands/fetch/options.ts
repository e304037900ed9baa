import type { DeepenOptions } from '../../remote/deepening.ts';

export interface FetchOptions extends DeepenOptions {
  /** A remote's name, a URL or a path. By default the current branch's remote, the only one, or `origin`. */
  readonly remote?: string;
  /** What to fetch, such as `main` or `+refs/heads/*:refs/remotes/origin/*`. By default, what is configured. */
  readonly refspecs?: readonly string[];
  /** Which tags to get besides. By default, those that `follow` what is fetched, unless configured otherwise. */
  readonly tags?: 'follow' | 'all' | 'none';
  /** Whether to delete the refs whose sources the remote no longer has. By default `fetch.prune`. */
  readonly prune?: boolean;
  /** Whether pruning also deletes the tags that the remote lacks. By default `fetch.pruneTags`. */
  readonly pruneTags?: boolean;
  /** Whether a ref may be moved in a way that is no fast-forward, even if its refspec has no `+`. */
  readonly force?: boolean;
  /** Whether no ref moves unless all can. */
  readonly atomic?: boolean;
  /** What to leave out, as for `clone`. The remote then promises it. By default, the filter that the remote has. */
  readonly filter?: string;
  /** Whether only to report what would become of the refs. */
  readonly dryRun?: boolean;
}
