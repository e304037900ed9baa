/** What a push takes from a server when it deletes or replaces a branch there. */
import type { CallOptions, Handle } from '../../client/index.ts';
import type { Place } from '../session/place.ts';
import { failureIn, type CommitList } from '../work/action.ts';

/** The words that name every remote branch but one. A remote's HEAD may be only another name for that one. */
function remoteBranchesBut(name: string, remote = '*'): string[] {
  return [`--exclude=${name}`, '--exclude=*/HEAD', `--remotes=${remote}/*`];
}

/** The commits that `git log` lists for some words. */
export async function commitsIn(place: Place, words: readonly string[]): Promise<CommitList['commits']> {
  return linesOf(await place.output(['log', '--format=%H %s', ...words, '--'])).map((line) => {
    const [oid = '', ...subject] = line.split(' ');
    return { oid, subject: subject.join(' ') };
  });
}

function linesOf(text: string): string[] {
  return text.split('\n').filter((line) => line !== '');
}

/** The commits of a remote branch that no other remote branch has, by whether a local branch or a tag keeps them. */
export async function commitsOnlyOn(place: Place, name: string, tip: string): Promise<CommitList[]> {
  const without = (others: readonly string[]): Promise<CommitList['commits']> =>
    commitsIn(place, [tip, '--not', ...others]);
  const unshared = await without(remoteBranchesBut(name));
  const lost = await without([...remoteBranchesBut(name), '--branches', '--tags']);
  const lostIds = new Set(lost.map(({ oid }) => oid));
  return [
    { title: 'Commits that only this branch has', commits: lost },
    {
      title: 'Commits that only your local branches or tags would keep',
      commits: unshared.filter(({ oid }) => !lostIds.has(oid)),
    },
  ];
}

interface Loss {
  readonly remote: string;
  /** The remote branch that goes, as `origin/topic`. */
  readonly name: string;
  /** The revision that takes its place, if any. */
  readonly successor?: string;
}

/** In a partial clone, downloads what local refs and the index need, and the server may drop along with a branch. */
export async function downloadBefore(
  { remote, name, successor }: Loss,
  git: Handle,
  cwd: string,
  { signal, onProgress }: CallOptions,
): Promise<void> {
  const run = async (argv: readonly string[], stdin = ''): Promise<string> => {
    const output = await git.run(argv, { cwd, stdin, signal, onProgress });
    if (output.exitCode !== 0) throw new Error(failureIn(output).message);
    return output.stdout;
  };
  const repo = git.repo(cwd);
  const keys = ['promisor', 'partialCloneFilter'].map((it) => `remote.${remote}.${it}`);
  const settings = await Promise.all(keys.map((key) => repo.config.get({ key })));
  if (settings.every((value) => value === undefined)) return;

  const staying = [...remoteBranchesBut(name, remote), ...(successor === undefined ? [] : [successor])];
  const local = ['--exclude=refs/remotes/*', '--all'];
  const reached = await run(['rev-list', '--objects', ...local, '--not', ...staying, '--']);
  const isBorn = (await repo.head()).oid !== undefined;
  const staged = await run(isBorn ? ['diff-index', '--cached', 'HEAD', '--'] : ['ls-files', '--stage']);
  // The mode and the id of each staged file or link. A submodule's commit is not the remote's to give.
  const stagedIds = staged.matchAll(/^(?::\d+ )?1[02]0\d{3} (?:\w{40} )?(\w{40}) /gm);
  const ids = [...reached.matchAll(/^(\w{40})\b/gm), ...stagedIds].map(([, oid]) => oid);
  await run(['backfill', '--stdin'], ids.join('\n'));
}

/**
 * Whether the upstream's own commits are all ones that the current branch once had, and has replaced. Somebody else's
 * commit counts only if the branch has a copy of it, which is told by its author and date.
 */
export async function hasReplacedUpstream(git: Handle, cwd: string, branch: string): Promise<boolean> {
  const read = async (argv: readonly string[], stdin = ''): Promise<string[] | undefined> => {
    const { exitCode, stdout } = await git.run([...argv, '--'], { cwd, stdin });
    return exitCode === 0 ? linesOf(stdout) : undefined;
  };
  const formerTips = (await read(['log', '--walk-reflogs', '--format=^%H', branch])) ?? [];
  const neverHad = await read(['rev-list', '-1', '--stdin', '@{upstream}'], `${formerTips.join('\n')}\n`);
  if (neverHad?.length !== 0) return false;

  const theirs = (await read(['log', '--format=<%ae> %at', 'HEAD..@{upstream}'])) ?? [];
  const copies = (await read(['log', '--format=<%ae> %at', '@{upstream}..HEAD'])) ?? [];
  const [me] = (await read(['log', '-1', '--format=<%ce>', '@{upstream}..HEAD'])) ?? [];
  if (me === undefined || theirs.length === 0) return false;
  return theirs.every((authorship) => authorship.startsWith(me) || copies.includes(authorship));
}
