import { fatal } from '../primitives/errors.ts';
import { withoutCredentials } from '../remote/address.ts';
import { connect, defaultRemoteName, findRemote } from '../remote/remote.ts';
import type { RemoteRef } from '../remote/transport.ts';
import { loadConfig } from '../repository/config/config.ts';
import { findRepository } from '../repository/discovery.ts';
import type { Invocation } from '../repository/invocation.ts';

export type { RemoteRef };

export interface ListRemoteRefsOptions {
  /** A URL or a path, or in a repository, a remote's name. By default, the remote that `fetch` would use. */
  readonly remote?: string;
  /** Only the refs that start with one of these, such as `refs/tags/`. By default, all refs and HEAD. */
  readonly prefixes?: readonly string[];
}

export interface ListRemoteRefsOutcome {
  /** The address that was asked, without credentials. */
  readonly url: string;
  /** In the remote's order. */
  readonly refs: readonly RemoteRef[];
}

/** Asks a remote for its refs, and fetches nothing. It needs no repository. */
export async function listRemoteRefs(
  invocation: Invocation,
  { remote, prefixes = [] }: ListRemoteRefsOptions = {},
): Promise<ListRemoteRefsOutcome> {
  const url = urlOfRemote(invocation, remote);
  const from = findRepository(invocation) ?? { invocation, config: loadConfig(invocation) };
  const { refs } = await connect(from, url).list(prefixes);
  const isWanted = ({ name }: RemoteRef): boolean => prefixes.some((prefix) => name.startsWith(prefix));
  return { url: withoutCredentials(url), refs: prefixes.length > 0 ? refs.filter(isWanted) : refs };
}

/** The address that a name stands for. It may hold credentials. */
export function urlOfRemote(invocation: Invocation, name: string | undefined): string {
  const repo = findRepository(invocation);
  const remote = findRemote(
    repo?.config ?? loadConfig(invocation),
    name ?? (repo ? defaultRemoteName(repo) : 'origin'),
  );
  if (name === undefined && !remote.configured)
    throw fatal('remote-not-found', 'No remote configured to list refs from.');
  return remote.urls[0];
}
