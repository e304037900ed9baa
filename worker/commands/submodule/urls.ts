import { fatal } from '../../primitives/errors.ts';
import { sameOrigin } from '../../remote/address.ts';
import type { Invocation } from '../../repository/invocation.ts';
import type { Repository } from '../../repository/repository.ts';

/** The remote that a repository's submodules are relative to, and that a submodule is updated from. */
export function homeRemote({ refs, config }: Repository): string {
  const { branch } = refs.head();
  return (branch && config.get(`branch.${branch}.remote`)) ?? 'origin';
}

export function isRelativeUrl(url: string): boolean {
  return /^\.\.?\//.test(url);
}

/**
 * What a URL such as `../library.git` means, seen from the superproject's own remote. If that is a relative
 * path, so is the result, from the top of the superproject or from its subdirectory `from`.
 */
export function resolveSubmoduleUrl(repo: Repository, url: string, from = ''): string {
  if (!isRelativeUrl(url)) return url;
  const key = `remote.${homeRemote(repo)}.url`;
  if (!repo.config.has(key)) {
    repo.invocation.warn(
      `could not look up configuration '${key}'. Assuming this repository is its own authoritative upstream.`,
    );
  }
  const base = repo.config.get(key) ?? repo.requireWorkTree();
  // The host is part of the root, so that a URL cannot climb out of it to another.
  const [, root = '', path = ''] = /^([a-z][a-z0-9+.-]*:\/\/[^/]*\/?|[^/]*:|\/)?(.*)$/is.exec(base) ?? [];
  const parts = path.split('/').filter((part) => part !== '' && part !== '.');
  const [, steps = '', rest = ''] = /^((?:\.\.?\/)*)(.*?)\/?$/s.exec(url) ?? [];
  for (const step of steps.split('/').filter((it) => it === '..')) {
    if (parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (root === '') parts.push(step);
    else throw fatal('invalid-url', `cannot strip one component off url '${base}'`);
  }
  const up = root === '' && from !== '' ? '../'.repeat(from.split('/').length) : '';
  return up + root.replace(/:\/\/[^/]+$/, '$&/') + [...parts, rest].join('/');
}

/**
 * The surroundings for reaching a URL that a repository supplied and no person chose. It may not be a path,
 * unless `protocol.file.allow` says so, and the caller's headers and cookies go only to the superproject's own origin.
 */
export function distrusting(superproject: Repository, invocation: Invocation, url: string): Invocation {
  const home = superproject.config.get(`remote.${homeRemote(superproject)}.url`) ?? '';
  const { http } = invocation;
  return {
    ...invocation,
    env: { ...invocation.env, GIT_PROTOCOL_FROM_USER: '0' },
    http: sameOrigin(home, url) ? http : { ...http, headers: undefined, cookies: false },
  };
}
