import { withoutCredentials } from '../../remote/address.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { isActive } from '../../repository/submodules/submodules.ts';
import { Scope, type NestedSubmoduleOptions } from './scope.ts';

export interface SubmoduleInfo {
  readonly name: string;
  /** From the top of the outermost work tree. */
  readonly path: string;
  /** As the config has it, or else `.gitmodules`. */
  readonly url: string | undefined;
  /** `moved` is for one that is at another commit than the recorded one. */
  readonly state: 'current' | 'moved' | 'not-initialized' | 'unmerged';
  /** The commit that the index records. Undefined in a conflict. */
  readonly recorded: Oid | undefined;
  /** The commit that it is at. Undefined unless it is active and checked out. */
  readonly commit: Oid | undefined;
}

/** The submodules that the index has, in order of their paths. */
export function listSubmodules(repo: Repository, options: NestedSubmoduleOptions = {}): SubmoduleInfo[] {
  return listIn(new Scope(repo), options);
}

function listIn(scope: Scope, { paths, recursive }: NestedSubmoduleOptions): SubmoduleInfo[] {
  return scope.select(paths).flatMap(({ path, oid, stage }) => {
    const submodule = scope.require(path);
    const inner = isActive(scope.repo, submodule) ? scope.open(path) : undefined;
    const commit = inner?.refs.head().oid;
    const url = scope.setting(submodule, 'url');
    let standing: SubmoduleInfo['state'] = 'not-initialized';
    if (commit !== undefined) standing = commit === oid ? 'current' : 'moved';
    const info: SubmoduleInfo = {
      name: submodule.name,
      path: scope.prefix + path,
      url: url && withoutCredentials(url),
      state: stage === 0 ? standing : 'unmerged',
      recorded: stage === 0 ? oid : undefined,
      commit,
    };
    return [
      info,
      ...(recursive && inner && stage === 0 ? listIn(scope.inside(path, inner), { recursive }) : []),
    ];
  });
}
