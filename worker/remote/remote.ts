import { fatal } from '../primitives/errors.ts';
import type { Config } from '../repository/config/config.ts';
import type { Invocation } from '../repository/invocation.ts';
import { isValidRefName, REMOTES } from '../repository/refs/names.ts';
import { fetchRefspecs, remoteNames, type Refspec } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';
import { parseAddress, rewriteUrl } from './address.ts';
import { httpOptions } from './http-options.ts';
import { BundleTransport, findBundleFile } from './bundle-transport.ts';
import { HttpTransport } from './http-transport.ts';
import { findLocalRemote, LocalTransport } from './local-transport.ts';
import type { Transport } from './transport.ts';

/** A remote of the config, or a URL that stands in for one. */
export interface Remote {
  readonly name: string;
  readonly configured: boolean;
  /** With `insteadOf` applied. They may hold credentials. Only the first is fetched from. */
  readonly urls: readonly [string, ...string[]];
  readonly pushUrls: readonly string[];
  readonly fetch: readonly Refspec[];
}

/** `url` stands in for the configured ones. */
export function findRemote(config: Config, name: string, url?: string): Remote {
  const rewritten = (text: string): string => rewriteUrl(config, text, 'insteadOf') ?? text;
  const [first = name, ...others] = url === undefined ? config.getAll(`remote.${name}.url`) : [url];
  const urls = [rewritten(first), ...others.map(rewritten)] as const;
  const explicit = config.getAll(`remote.${name}.pushurl`).map(rewritten);
  const derived = [first, ...others].flatMap((text) => rewriteUrl(config, text, 'pushInsteadOf') ?? []);
  return {
    name,
    configured: remoteNames(config).includes(name),
    urls,
    pushUrls: [explicit, derived].find((list) => list.length > 0) ?? urls,
    fetch: fetchRefspecs(config, name),
  };
}

export function checkRemoteName(name: string): void {
  if (!isValidRefName(`${REMOTES}${name}/HEAD`))
    throw fatal('invalid-name', `'${name}' is not a valid remote name`);
}

/** The remote that a command means when it names none: the branch's, the only one, or `origin`. */
export function defaultRemoteName(repo: Repository): string {
  const { branch } = repo.refs.head();
  const [only, ...others] = remoteNames(repo.config);
  const tracked = branch === undefined ? undefined : repo.config.text(`branch.${branch}.remote`);
  return tracked ?? (only !== undefined && others.length === 0 ? only : 'origin');
}

export function hasDefaultRemote(repo: Repository): boolean {
  return defaultRemoteName(repo) !== 'origin' || remoteNames(repo.config).includes('origin');
}

/** The way to a URL. A relative path starts at the top of the repository, or without one, where the command is. */
export function connect(
  from: Pick<Repository, 'invocation' | 'config'> & Partial<Repository>,
  url: string,
): Transport {
  const { invocation, config } = from;
  const address = parseAddress(url);
  checkAllowed(invocation, config, address.kind === 'http' ? address.url.protocol.slice(0, -1) : 'file');
  if (address.kind === 'http') {
    return new HttpTransport(invocation, address, httpOptions(invocation, config, address.url));
  }
  const fromTop = { ...invocation, cwd: from.workTree ?? invocation.cwd };
  const remote = findLocalRemote(fromTop, address.path);
  if (remote !== undefined) return new LocalTransport(invocation, remote);
  const bundle = findBundleFile(fromTop, address.path);
  if (bundle !== undefined) return new BundleTransport(invocation, address.path, bundle);
  const message = `'${address.path}' does not appear to be a git repository`;
  throw fatal('remote-not-found', message, {
    stderr: `fatal: ${message}\nfatal: Could not read from remote repository.\n`,
    hint: 'Check the path, or the name against `git remote -v`.',
  });
}

/** `GIT_PROTOCOL_FROM_USER=0` marks a URL that came from a repository, as a submodule's does. */
export function checkAllowed({ env }: Invocation, config: Config, protocol: string): void {
  const policy =
    config.get(`protocol.${protocol}.allow`) ??
    config.get('protocol.allow') ??
    (protocol === 'file' ? 'user' : 'always');
  const allowed =
    env.GIT_ALLOW_PROTOCOL?.split(':').includes(protocol) ??
    (policy === 'always' || (policy === 'user' && env.GIT_PROTOCOL_FROM_USER !== '0'));
  if (allowed) return;
  const isForSubmodule = env.GIT_ALLOW_PROTOCOL === undefined && policy === 'user';
  throw fatal('unsupported-protocol', `transport '${protocol}' not allowed`, {
    hint: isForSubmodule
      ? `If you trust this repository's submodules, set protocol.${protocol}.allow to always.`
      : undefined,
  });
}
