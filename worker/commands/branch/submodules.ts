import { writeBranch, type NewBranch } from '../../checkout/new-branch.ts';
import { planUpstream, type Track, type UpstreamSetup } from '../../checkout/tracking.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { joinPath } from '../../primitives/path.ts';
import { repositoryAt } from '../../repository/discovery.ts';
import { holdsRepository } from '../../repository/location.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { HEADS } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { GITMODULES, Gitmodules, isActive, type Submodule } from '../../repository/submodules/submodules.ts';
import { submoduleGitDir } from '../../repository/submodules/git-dirs.ts';
import { lookUpPath } from '../../repository/objects/tree-walk.ts';
import { isRegular, Mode } from '../../repository/objects/tree.ts';
import { checkFreeName } from './free-name.ts';

export interface SubmoduleBranch {
  /** The names of the submodules that lead to it, the outermost first. */
  readonly submodules: readonly string[];
  /** The commit that the start point records for the submodule. */
  readonly oid: string;
  /** The upstream that it was given. */
  readonly upstream: UpstreamSetup | undefined;
}

interface Request {
  readonly name: string;
  /** The branch that the superproject's starts from. Each submodule tracks its own of that name. */
  readonly startRef: string | undefined;
  readonly track?: Track | undefined;
  readonly force?: boolean | undefined;
  readonly createReflog?: boolean | undefined;
}

interface Planned {
  readonly repo: Repository;
  readonly submodules: readonly string[];
  readonly branch: NewBranch;
}

/** Checks that each active submodule of a commit can have the branch. The function that it gives makes them. */
export function planSubmoduleBranches(
  repo: Repository,
  commit: Oid,
  request: Request,
): () => SubmoduleBranch[] {
  const planned = planBelow(repo, commit, request);
  return () =>
    planned.map(({ repo: inner, submodules, branch }) => {
      writeBranch(inner, branch, request);
      return { submodules, oid: branch.commit, upstream: branch.upstream };
    });
}

function planBelow(repo: Repository, commit: Oid, request: Request): Planned[] {
  const { objects } = repo;
  const tree = objects.treeOf(commit);
  const file = lookUpPath(objects, tree, GITMODULES);
  const { submodules } = new Gitmodules(
    repo,
    file && isRegular(file.mode) ? objects.readBlob(file.oid) : undefined,
  );
  return submodules.flatMap((submodule) => {
    const entry = lookUpPath(objects, tree, submodule.path);
    if (entry?.mode !== Mode.gitlink || !isActive(repo, submodule)) return [];
    const inner = openSubmodule(repo, submodule);
    try {
      const planned = [planOne(inner, entry.oid, request), ...planBelow(inner, entry.oid, request)];
      return planned.map((it) => ({ ...it, submodules: [submodule.name, ...it.submodules] }));
    } catch (error) {
      if (!(error instanceof GitError)) throw error;
      const prefix = `submodule '${submodule.name}': `;
      const stderr = `${error.stderr.replace(/^(?=.)/gm, () => prefix)}fatal: ${prefix}cannot create branch '${request.name}'\n`;
      throw fatal(error.code, prefix + error.message, { stderr, hint: error.hint });
    }
  });
}

function planOne(repo: Repository, commit: Oid, { name, startRef, track, force }: Request): Planned {
  checkFreeName(repo, name, force);
  if (repo.objects.typeOf(commit) !== 'commit')
    throw fatal('missing-object', `not a valid branch point: '${commit}'`);
  repo.refs.checkWritable(HEADS + name);
  const upstream = startRef === undefined ? undefined : planUpstream(repo, name, startRef, track);
  return {
    repo,
    submodules: [],
    branch: { name, commit, startPoint: commit, existed: repo.refs.exists(HEADS + name), upstream },
  };
}

/** A submodule that the current commit lacks has no work tree, but its repository is still there. */
function openSubmodule(repo: Repository, submodule: Submodule): Repository {
  const directory = repo.workTree && joinPath(repo.workTree, submodule.path);
  const inner = repositoryAt(
    repo.invocation,
    directory && holdsRepository(repo.volume, directory) ? directory : submoduleGitDir(repo, submodule),
  );
  if (inner !== undefined) return inner;
  throw fatal('submodule-failed', `submodule '${submodule.name}': unable to find submodule`, {
    hint: 'Switch to the start point, and run `git submodule update --init`.',
    advice: 'submodulesNotUpdated',
  });
}
