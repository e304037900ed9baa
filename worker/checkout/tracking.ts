import { fatal } from '../primitives/errors.ts';
import { badSetting, type Config } from '../repository/config/config.ts';
import { branchNameOf, HEADS } from '../repository/refs/names.ts';
import { fetchRefspecs, remoteNames, sourceOf } from '../repository/refs/refspec.ts';
import type { Repository } from '../repository/repository.ts';

/** Whether a new branch gets an upstream: its start point, its start point's upstream, or none. */
export type Track = 'direct' | 'inherit' | 'none';

/** The upstream that a branch is given. */
export interface UpstreamSetup {
  readonly branch: string;
  /** `.` for a branch of this repository. */
  readonly remote: string;
  /** The refs on that remote. Only inheriting can give more than one. */
  readonly merge: readonly string[];
  readonly rebase: boolean;
}

/** `--track`, or a value of `branch.autoSetupMerge`, whose `true` is `remote` here. */
type Policy = Track | 'remote' | 'always' | 'simple';

/** The remotes that fetch into a ref, each with the ref that it fetches from. */
export function remotesFetchingInto(
  { config }: Repository,
  ref: string,
): { remote: string; source: string }[] {
  return remoteNames(config).flatMap((remote) => {
    const source = sourceOf(fetchRefspecs(config, remote), ref);
    return source === undefined ? [] : { remote, source };
  });
}

/**
 * Works out the upstream of a branch that starts from the branch or remote-tracking branch `startRef`.
 * Without `track`, `branch.autoSetupMerge` decides. It changes nothing.
 */
export function planUpstream(
  repo: Repository,
  branch: string,
  startRef: string,
  track?: Track,
): UpstreamSetup | undefined {
  const policy = track ?? configuredPolicy(repo);
  if (policy === 'none') return undefined;
  const found =
    policy === 'inherit' ? inheritedUpstream(repo, startRef) : directUpstream(repo, branch, startRef, policy);
  if (found === undefined) return undefined;
  if (found.remote === '.' && found.merge.includes(HEADS + branch)) {
    repo.invocation.warn(`not setting branch '${branch}' as its own upstream`);
    return undefined;
  }
  const rebase = rebasesByDefault(repo, found.remote);
  if (rebase && found.merge.length > 1) {
    throw fatal(
      'invalid-config',
      'cannot inherit upstream tracking configuration of multiple refs when rebasing is requested',
    );
  }
  return { branch, ...found, rebase };
}

export function writeUpstream(repo: Repository, { branch, remote, merge, rebase }: UpstreamSetup): void {
  repo.editConfig((file) => {
    file.set(`branch.${branch}.remote`, remote);
    file.unset(`branch.${branch}.merge`);
    for (const ref of merge) file.add(`branch.${branch}.merge`, ref);
    if (rebase) file.set(`branch.${branch}.rebase`, 'true');
  });
}

/** Whether `branch.autoSetupRebase` applies to a branch that tracks this remote. */
export function rebasesByDefault({ config }: Repository, remote: string): boolean {
  checkAutoSetupRebase(config);
  const setting = config.get('branch.autoSetupRebase');
  return setting === 'always' || setting === (remote === '.' ? 'local' : 'remote');
}

export function checkAutoSetupRebase(config: Config): void {
  const entry = config.entriesOf('branch.autoSetupRebase').at(-1);
  if (entry && !['never', 'local', 'remote', 'always'].includes(config.text(entry.key) ?? '')) {
    throw badSetting(entry, `malformed value for ${entry.key}`);
  }
}

type Source = Pick<UpstreamSetup, 'remote' | 'merge'>;

function configuredPolicy({ config }: Repository): Policy {
  const setting = config.get('branch.autoSetupMerge');
  if (setting === 'always' || setting === 'inherit' || setting === 'simple') return setting;
  return config.bool('branch.autoSetupMerge') === false ? 'none' : 'remote';
}

/** The start point itself as the upstream, if the policy allows that. */
function directUpstream(
  repo: Repository,
  branch: string,
  startRef: string,
  policy: Policy,
): Source | undefined {
  const [first, ...others] = remotesFetchingInto(repo, startRef);
  if (first === undefined)
    return policy === 'direct' || policy === 'always' ? { remote: '.', merge: [startRef] } : undefined;
  if (others.length > 0) {
    const names = [first, ...others].map(({ remote }) => `  ${remote}`).join('\n');
    throw fatal('ambiguous', `not tracking: ambiguous information for ref '${startRef}'`, {
      hint: `These remotes all fetch into that ref:\n${names}\nGive each remote a namespace of its own in its fetch refspec.`,
      advice: 'ambiguousFetchRefspec',
    });
  }
  if (policy === 'simple' && first.source !== HEADS + branch) return undefined;
  return { remote: first.remote, merge: [first.source] };
}

/** The start point's own upstream. */
function inheritedUpstream({ config, invocation }: Repository, startRef: string): Source | undefined {
  const start = branchNameOf(startRef) ?? startRef;
  const remote = config.get(`branch.${start}.remote`);
  const merge = config.getAll(`branch.${start}.merge`);
  if (remote !== undefined && merge.length > 0) return { remote, merge };
  const missing = remote === undefined ? 'no remote is set' : 'no merge configuration is set';
  invocation.warn(`asked to inherit tracking from '${start}', but ${missing}`);
  return undefined;
}
