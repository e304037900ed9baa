import type { ShallowOptions } from '../../remote/deepening.ts';

export interface CloneOptions extends ShallowOptions {
  /** An HTTP or HTTPS address, or the path of a repository in the same store. */
  readonly url: string;
  /** It must be missing or empty. By default, the last part of the URL. */
  readonly dir?: string;
  /** The branch to start on, or a tag to detach HEAD at. By default, the branch that the remote is on. */
  readonly branch?: string;
  /** Whether to get only that one branch, now and in later fetches. By default, only if the clone is shallow. */
  readonly singleBranch?: boolean;
  /** Whether to get tags, now and in later fetches. True by default. */
  readonly tags?: boolean;
  /** What to call the remote. By default `clone.defaultRemoteName`, or `origin`. */
  readonly remote?: string;
  /** `bare` has no work tree and takes the remote's branches as its own. `mirror` does that with every ref. */
  readonly layout?: 'work-tree' | 'bare' | 'mirror';
  /** Which files to check out: `all` by default, `none`, or as a sparse checkout, those at the `top`. */
  readonly checkout?: 'all' | 'top' | 'none';
  /**
   * Makes a partial clone, which downloads what it has left out when that is needed: `blob:none`, `blob:limit=<size>`
   * or `tree:<depth>`. A server without filters sends everything, and the caller is warned.
   */
  readonly filter?: string;
  /** Whether checked-out files too are downloaded only when they are first read. `filter` is then `blob:none` by default. */
  readonly lazy?: boolean;
  /** Whether to clone the submodules too, and those inside them: all, or those that pathspecs match. */
  readonly recurseSubmodules?: boolean | readonly string[];
  /** Settings for the new repository's config file. They apply to the clone itself too. */
  readonly config?: Readonly<Record<string, string | readonly string[]>>;
}
