import { refreshCommitGraph } from '../history/commit-graph/upkeep.ts';
import { fatal } from '../primitives/errors.ts';
import { withoutCredentials } from '../remote/address.ts';
import { deepeningFor } from '../remote/deepening.ts';
import { staleRefs, tagsToFollow } from '../remote/ref-map.ts';
import { connect, defaultRemoteName, findRemote, hasDefaultRemote, type Remote } from '../remote/remote.ts';
import { obtain } from '../remote/store-download.ts';
import type { Oid } from '../repository/objects/oid.ts';
import type { Repository } from '../repository/repository.ts';
import { packWhenItPays } from './gc/automatic.ts';
import { writeFetchHead } from './fetch/fetch-head.ts';
import { partialFetch } from './fetch/partial.ts';
import { checkNotCheckedOut, planFetch, selectWanted, type Wanted } from './fetch/wanted.ts';
import { updateRefs, type FetchUpdate } from './fetch/update-refs.ts';
import type { FetchOptions } from './fetch/options.ts';

export type { FetchUpdate };

/** What only the command line and other commands ask for. */
export interface FetchExtras {
  /** How reflog entries start. */
  readonly action?: string;
  readonly fetchHead?: 'replace' | 'append' | 'keep';
  /** Refspecs that stand in for the configured ones in saying where `refspecs` are also kept. */
  readonly refmap?: readonly string[] | undefined;
  /** Whether a branch may be fetched into while it is checked out. */
  readonly updateHead?: boolean | undefined;
}

export interface FetchOutcome {
  /** Where it was fetched from, without credentials. */
  readonly url: string;
  /** What became of each ref, whether it moved or not. */
  readonly updates: readonly FetchUpdate[];
}

/** With an empty list of refspecs, nothing is fetched, unless all tags are asked for. */
export async function fetchNoRefspecs(repo: Repository, options: FetchOptions): Promise<FetchOutcome> {
  if (options.tags === 'all') return fetch(repo, { ...options, refspecs: ['refs/tags/*:refs/tags/*'] });
  return { url: withoutCredentials(chooseRemote(repo, options.remote).urls[0]), updates: [] };
}

/** Gets what a remote has and this repository lacks, and moves the refs that stand for the remote's. */
export async function fetch(
  repo: Repository,
  options: FetchOptions = {},
  extras: FetchExtras = {},
): Promise<FetchOutcome> {
  const deepening = deepeningFor(repo.invocation, options);
  if (options.deepen === 'all' && repo.objects.shallow.size === 0) {
    throw fatal('invalid-argument', '--unshallow on a complete repository does not make sense');
  }
  const remote = chooseRemote(repo, options.remote);
  const partial = partialFetch(repo, remote, options);
  const plan = planFetch(repo, remote, options, extras.refmap);
  const transport = connect(repo, remote.urls[0]);
  const { refs } = await transport.list(plan.prefixes);
  const wanted = selectWanted(repo, refs, plan);
  if (!extras.updateHead) checkNotCheckedOut(repo, wanted);

  const hasNews = deepening !== undefined || wanted.some(({ remote }) => !repo.objects.has(remote.oid));
  const oidsOf = (some: readonly Wanted[]): Oid[] => some.map(({ remote }) => remote.oid);
  await obtain(transport, {
    into: repo,
    wants: oidsOf(wanted),
    deepening,
    includeTags: plan.followsTags,
    ...partial,
  });
  // Some tags are seen to belong only now that the history is here.
  const late = plan.followsTags ? tagsToFollow(repo, refs, wanted) : [];
  const lateTags = late.map((mapping): Wanted => ({ ...mapping, role: 'keep' }));
  await obtain(transport, { into: repo, wants: oidsOf(lateTags), ...partial });

  const url = withoutCredentials(remote.urls[0]);
  const action =
    repo.invocation.env.GIT_REFLOG_ACTION ?? extras.action ?? `fetch ${withoutCredentials(remote.name)}`;
  const stale = plan.prunes ? staleRefs(repo, refs, plan.refspecs) : [];
  const all = [...wanted, ...lateTags];
  const { updates, applied } = updateRefs(repo, all, stale, { ...options, action });
  if (!options.dryRun && extras.fetchHead !== 'keep') {
    writeFetchHead(repo, applied ? all : [], url, extras.fetchHead === 'append');
  }
  if (!options.dryRun) await packWhenItPays(repo);
  if (!options.dryRun && hasNews) refreshCommitGraph(repo, 'fetch');
  return { url, updates };
}

function chooseRemote(repo: Repository, name: string | undefined): Remote {
  if (name !== undefined || hasDefaultRemote(repo))
    return findRemote(repo.config, name ?? defaultRemoteName(repo));
  throw fatal('remote-not-found', 'No remote repository specified.', {
    hint: 'Name a URL, or add a remote with `git remote add origin <url>`.',
  });
}
