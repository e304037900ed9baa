import { fatal } from '../../primitives/errors.ts';
import { findRemoteRef, mapRefs, prefixesFor, tagsToFollow, type Mapping } from '../../remote/ref-map.ts';
import type { Remote } from '../../remote/remote.ts';
import type { RemoteRef } from '../../remote/transport.ts';
import { branchNameOf, TAGS } from '../../repository/refs/names.ts';
import { parseRefspec, type Refspec } from '../../repository/refs/refspec.ts';
import type { Repository } from '../../repository/repository.ts';
import { candidateRefs } from '../../history/revisions/revisions.ts';
import { worktreesHolding } from '../../repository/worktrees/worktrees.ts';
import type { FetchOptions } from './options.ts';

/** What FETCH_HEAD says of a ref: that a pull is to merge it, that it is not, or nothing. */
const ROLES = ['merge', 'keep', 'track'] as const;

export interface Wanted extends Mapping {
  readonly role: (typeof ROLES)[number];
}

/** What options and config make of a fetch, before the remote is asked. */
export interface FetchPlan {
  /** The given ones, or else the configured. */
  readonly refspecs: readonly Refspec[];
  /** Where the refs of given refspecs are also kept. */
  readonly tracking: readonly Refspec[];
  /** The remote's refs that a pull merges: all that the refspecs match, or those with these names. */
  readonly merges: 'all' | readonly string[];
  readonly allTags: boolean;
  readonly followsTags: boolean;
  readonly prunes: boolean;
  readonly prefixes: readonly string[];
}

const ALL_TAGS = parseRefspec(`${TAGS}*:${TAGS}*`);
const TAG_OPTIONS = new Map<string | undefined, FetchOptions['tags']>([
  ['--tags', 'all'],
  ['--no-tags', 'none'],
]);

export function planFetch(
  repo: Repository,
  remote: Remote,
  options: FetchOptions,
  refmap?: readonly string[],
): FetchPlan {
  const { config } = repo;
  const setting = (key: string): boolean | undefined =>
    (remote.configured ? config.bool(`remote.${remote.name}.${key}`) : undefined) ??
    config.bool(`fetch.${key}`);
  const given = options.refspecs?.map((text) => parseRefspec(text)) ?? [];
  if (refmap !== undefined && given.length === 0) {
    throw fatal('invalid-argument', '--refmap option is only meaningful with command-line refspec(s)');
  }
  const prunes = options.prune ?? setting('prune') ?? false;
  // Pruning tags is one more refspec of the remote's. So it fetches them even where nothing is pruned.
  const configured = [...remote.fetch, ...((options.pruneTags ?? setting('pruneTags')) ? [ALL_TAGS] : [])];
  const tags =
    options.tags ??
    TAG_OPTIONS.get(remote.configured ? config.get(`remote.${remote.name}.tagOpt`) : undefined);

  const merges = given.length > 0 ? 'all' : configuredMerges(repo, remote);
  const usual = configured.length > 0 || merges !== 'all' ? configured : [parseRefspec('HEAD')];
  const refspecs = given.length > 0 ? given : usual;
  const followsTags = (tags ?? 'follow') === 'follow' && refspecs.some(({ destination }) => destination);
  return {
    refspecs,
    tracking:
      given.length === 0 ? [] : (refmap?.filter(Boolean).map((text) => parseRefspec(text)) ?? remote.fetch),
    merges,
    allTags: tags === 'all',
    followsTags,
    prunes,
    prefixes: [
      ...prefixesFor(refspecs),
      ...(merges === 'all' ? [] : merges.flatMap(candidateRefs)),
      ...(followsTags || tags === 'all' ? [TAGS] : []),
      'HEAD',
    ],
  };
}

/** The current branch's upstream if it is on this remote, or without one, a first refspec for a single ref. */
function configuredMerges({ config, refs }: Repository, remote: Remote): FetchPlan['merges'] {
  const { branch } = refs.head();
  const merges = branch === undefined ? [] : config.getAll(`branch.${branch}.merge`);
  if (merges.length > 0 && config.get(`branch.${branch}.remote`) === remote.name) return merges;
  const [first] = remote.fetch;
  if (first === undefined) return 'all';
  return merges.length > 0 || first.pattern ? [] : [first.source];
}

/** The refs to fetch, in the order that git reports them. */
export function selectWanted(repo: Repository, refs: readonly RemoteRef[], plan: FetchPlan): Wanted[] {
  const as = (role: Wanted['role'], mappings: readonly Mapping[]): Wanted[] =>
    mappings.map((mapping) => ({ ...mapping, role }));
  const mapped = mapRefs(refs, plan.refspecs);
  const wanted = as(plan.merges === 'all' ? 'merge' : 'keep', mapped);
  for (const name of plan.merges === 'all' ? [] : plan.merges) {
    const remote = findRemoteRef(refs, name);
    const at = wanted.findIndex((mapping) => mapping.remote === remote);
    if (remote)
      wanted[at < 0 ? wanted.length : at] = {
        remote,
        local: undefined,
        force: false,
        ...wanted[at],
        role: 'merge',
      };
  }
  if (plan.allTags) wanted.push(...as('keep', mapRefs(refs, [ALL_TAGS])));
  const coming = new Set(mapped.map(({ remote }) => remote.oid));
  if (plan.followsTags) wanted.push(...as('keep', tagsToFollow(repo, refs, wanted, coming)));

  const fetched = mapped.map(({ remote }) => remote);
  const tracking = plan.tracking.filter(
    (spec) => spec.pattern || spec.negative || findRemoteRef(fetched, spec.source),
  );
  const distinct = withoutRepeats([...wanted, ...as('track', mapRefs(fetched, tracking))]);
  return ROLES.flatMap((role) => distinct.filter((mapping) => mapping.role === role));
}

/** Of several ways into one ref, the first counts. */
function withoutRepeats(wanted: readonly Wanted[]): Wanted[] {
  const sources = new Map<string, string>();
  return wanted.filter(({ local, remote, role }) => {
    if (local === undefined) return true;
    const earlier = sources.get(local);
    if (earlier === undefined) sources.set(local, remote.name);
    else if (earlier !== remote.name && role !== 'track') {
      throw fatal('invalid-argument', `Cannot fetch both ${earlier} and ${remote.name} to ${local}`);
    }
    return earlier === undefined;
  });
}

/** Moving a branch under its work tree would make every file seem changed. */
export function checkNotCheckedOut(repo: Repository, wanted: readonly Wanted[]): void {
  for (const { local } of wanted) {
    const branch = branchNameOf(local);
    const [holder] = branch === undefined ? [] : worktreesHolding(repo, branch);
    if (holder)
      throw fatal('checked-out', `refusing to fetch into branch '${local}' checked out at '${holder.path}'`);
  }
}
