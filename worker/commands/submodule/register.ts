import { fatal } from '../../primitives/errors.ts';
import { storableUrl, withoutCredentials } from '../../remote/address.ts';
import type { Repository } from '../../repository/repository.ts';
import { isActive, type Submodule } from '../../repository/submodules/submodules.ts';
import {
  Scope,
  type NestedSubmoduleOptions,
  type Observer,
  type SubmoduleOptions,
  type SubmoduleOutcome,
} from './scope.ts';
import { homeRemote, resolveSubmoduleUrl } from './urls.ts';

export const UPDATE_MODES = ['checkout', 'merge', 'rebase', 'none'] as const;

/** Makes submodules active, and copies their URLs from `.gitmodules` to the repository's own config. */
export function initSubmodules(
  repo: Repository,
  options: SubmoduleOptions = {},
  observer?: Observer,
): SubmoduleOutcome {
  const scope = new Scope(repo, observer);
  register(scope, options.paths);
  return { events: scope.events };
}

export function register(scope: Scope, paths: readonly string[] = []): void {
  const { repo, gitmodules } = scope;
  const onlyActive = paths.length === 0 && repo.config.has('submodule.active');
  for (const { path } of scope.select(paths)) {
    const submodule = gitmodules.at(path);
    if (onlyActive && !(submodule && isActive(repo, submodule))) continue;
    if (submodule === undefined) throw noUrl(scope, path);
    const { name } = submodule;
    const key = (variable: string): string => `submodule.${name}.${variable}`;
    const mode = suggestedMode(scope, submodule);
    const url = repo.config.has(key('url')) ? undefined : suggestedUrl(scope, submodule);
    const settings = {
      active: isActive(repo, submodule) ? undefined : 'true',
      url,
      update: repo.config.has(key('update')) ? undefined : mode,
    };
    repo.editConfig((file) => {
      for (const [variable, value] of Object.entries(settings))
        if (value !== undefined) file.set(key(variable), value);
    });
    if (url !== undefined) scope.report({ kind: 'registered', path, name, url: withoutCredentials(url) });
  }
}

/** Copies the URLs in `.gitmodules` to the config of the repository, and to that of each active submodule. */
export function syncSubmodules(
  repo: Repository,
  options: NestedSubmoduleOptions = {},
  observer?: Observer,
): SubmoduleOutcome {
  const scope = new Scope(repo, observer);
  synchronize(scope, options);
  return { events: scope.events };
}

function synchronize(scope: Scope, { paths, recursive }: NestedSubmoduleOptions): void {
  for (const { path } of scope.select(paths)) {
    const submodule = scope.gitmodules.at(path);
    if (submodule === undefined || !isActive(scope.repo, submodule)) continue;
    scope.report({ kind: 'synchronized', path });
    const url = suggestedUrl(scope, submodule);
    scope.repo.editConfig((file) => file.set(`submodule.${submodule.name}.url`, url));
    const inner = scope.open(path);
    if (inner === undefined) continue;
    const fromInside = /^\.|^[^/:]+(\/|$)/.test(url) ? suggestedUrl(scope, submodule, path) : url;
    inner.editConfig((file) => file.set(`remote.${homeRemote(inner)}.url`, fromInside));
    if (recursive) synchronize(scope.inside(path, inner), { recursive });
  }
}

export function suggestedUrl(scope: Scope, { name, path }: Submodule, from?: string): string {
  const url = scope.gitmodules.config.get(`submodule.${name}.url`);
  if (url === undefined || url.startsWith('-')) throw noUrl(scope, path);
  return storableUrl(scope.repo.invocation, resolveSubmoduleUrl(scope.repo, url, from));
}

/** The update mode that `.gitmodules` suggests. That file comes from strangers, so it may not name a command. */
export function suggestedMode({ gitmodules }: Scope, { name }: Submodule): string | undefined {
  const mode = gitmodules.config.get(`submodule.${name}.update`);
  if (mode === undefined || UPDATE_MODES.some((known) => known === mode)) return mode;
  throw fatal('invalid-config', `invalid value for 'submodule.${name}.update'`);
}

function noUrl({ prefix }: Scope, path: string): Error {
  return fatal('not-found', `No url found for submodule path '${prefix}${path}' in .gitmodules`);
}
