import { withoutCredentials } from '../../remote/address.ts';
import { REMOTES } from '../../repository/refs/names.ts';
import type { Repository } from '../../repository/repository.ts';
import { surveyRemote } from './survey.ts';

export interface PruneRemoteOptions {
  readonly name: string;
  /** Reports what would be deleted, and changes nothing. */
  readonly dryRun?: boolean;
}

export interface PruneRemoteOutcome {
  /** The URL that was asked, without any credentials. */
  readonly url: string;
  /** The full names of the refs whose sources are gone. */
  readonly pruned: readonly string[];
  /** Symbolic refs, such as `refs/remotes/origin/HEAD`, that stand for one of those. They stay. */
  readonly dangling: readonly string[];
}

/** Asks a remote for its refs, and deletes the remote-tracking branches whose sources are gone. It fetches nothing. */
export async function pruneRemote(
  repo: Repository,
  { name, dryRun }: PruneRemoteOptions,
): Promise<PruneRemoteOutcome> {
  const { remote, stale } = await surveyRemote(repo, name);
  if (!dryRun && stale.length > 0) repo.refs.delete(...stale);
  return { url: withoutCredentials(remote.urls[0]), pruned: stale, dangling: danglingAfter(repo, stale) };
}

/** The symbolic refs, such as `origin/HEAD`, that lead to one of some pruned refs. */
export function danglingAfter({ refs }: Repository, pruned: readonly string[]): string[] {
  const heads = refs.names(REMOTES).filter((name) => name.endsWith('/HEAD'));
  return heads.filter((name) => !pruned.includes(name) && pruned.includes(refs.follow(name)?.name ?? ''));
}
