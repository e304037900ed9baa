import { fatal, refusalFor } from '../../primitives/errors.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { holdsRepository } from '../../repository/location.ts';
import type { IndexEntry } from '../../repository/index/index.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { parsePathspec } from '../../repository/pathspec/pathspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { Gitmodules, type Submodule } from '../../repository/submodules/submodules.ts';
import { submoduleDirectory } from '../../repository/submodules/git-dirs.ts';
import { Mode } from '../../repository/objects/tree.ts';
import type { FetchOutcome } from '../fetch.ts';

export interface SubmoduleOptions {
  /** Pathspecs for the submodules that are meant. By default, all. */
  readonly paths?: readonly string[];
}

export interface NestedSubmoduleOptions extends SubmoduleOptions {
  /** Whether the submodules inside them are meant too. */
  readonly recursive?: boolean;
}

/** One thing that was done to a submodule. */
export type SubmoduleEvent = { /** From the top of the outermost work tree. */ readonly path: string } & (
  | { readonly kind: 'registered' | 'unregistered'; readonly name: string; readonly url: string }
  | { readonly kind: 'checked-out' | 'merged' | 'rebased' | 'conflicted'; readonly commit: Oid }
  | { readonly kind: 'skipped'; readonly reason: 'unmerged' | 'not-initialized' | 'configured' }
  | { readonly kind: 'cloned' | 'adopted' | 'reused' | 'cleared' | 'synchronized' }
);

export interface SubmoduleOutcome {
  /** In the order in which they happened. */
  readonly events: readonly SubmoduleEvent[];
}

/** Is told of each step as it is taken, so that the command line can print it at once. */
export interface Observer {
  readonly event?: (event: SubmoduleEvent) => void;
  readonly announce?: (line: string) => void;
  readonly fetched?: (inner: Repository, outcome: FetchOutcome) => void;
}

/** The submodules of one repository, which may itself be one. */
export class Scope {
  readonly gitmodules: Gitmodules;

  constructor(
    readonly repo: Repository,
    readonly observer: Observer = {},
    /** Its path in the outermost repository, with a slash. */
    readonly prefix = '',
    readonly events: SubmoduleEvent[] = [],
  ) {
    repo.requireWorkTree();
    this.gitmodules = Gitmodules.of(repo);
  }

  /** The index's entries for the submodules that pathspecs match, one for each. Every pathspec must match. */
  select(paths: readonly string[] = []): IndexEntry[] {
    const pathspec = parsePathspec(this.repo, paths);
    const matched = this.repo
      .readIndex()
      .entries.filter((entry) => pathspec.matches(entry.path, entry.mode === Mode.gitlink));
    const problems = pathspec
      .unmatched()
      .map((word) => `pathspec '${word}' did not match any file(s) known to git`);
    if (problems.length > 0) {
      throw refusalFor('pathspec-no-match', problems);
    }
    return matched.filter(({ path, mode }, at, all) => mode === Mode.gitlink && all[at - 1]?.path !== path);
  }

  require(path: string): Submodule {
    const submodule = this.gitmodules.at(path);
    if (submodule !== undefined) return submodule;
    throw fatal('not-found', `no submodule mapping found in .gitmodules for path '${this.prefix}${path}'`);
  }

  /** One of a submodule's settings: the repository's own, or else what `.gitmodules` suggests. */
  setting({ name }: Submodule, key: string): string | undefined {
    return (
      this.repo.config.get(`submodule.${name}.${key}`) ??
      this.gitmodules.config.get(`submodule.${name}.${key}`)
    );
  }

  /** A submodule's repository, if it is checked out. */
  open(path: string): Repository | undefined {
    const directory = submoduleDirectory(this.repo, path);
    return holdsRepository(this.repo.volume, directory)
      ? repositoryAt(this.repo.invocation, directory)
      : undefined;
  }

  inside(path: string, inner: Repository): Scope {
    return new Scope(inner, this.observer, `${this.prefix}${path}/`, this.events);
  }

  /** `event.path` is from the top of this repository. */
  report(event: SubmoduleEvent): void {
    const placed = { ...event, path: this.prefix + event.path };
    this.events.push(placed);
    this.observer.event?.(placed);
  }
}
