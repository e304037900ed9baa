import type { Git, Operation, Repo, StatusConflict, StatusOutcome } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import { shortId } from '../text.ts';

/** How many stash entries, and how many conflicts, are looked at to find where a conflict came from. */
const MOST_TRIED = 10;
const AUTOSTASHES = ['rebase-merge/autostash', 'rebase-apply/autostash', 'MERGE_AUTOSTASH'];
/** A line of a rebase's list that brings the new message of the step before it. Nobody has listed it as a step. */
const NEW_MESSAGE = /^(fixup|f) -C [\da-f]+ \(new message\) /gm;
const STAGES = { base: 0, ours: 1, theirs: 2 } as const;

export interface Side {
  /** A branch where there is one: `main`. */
  readonly name: string;
  /** What it is in this operation: `the branch that you are on`. */
  readonly role: string;
}

/** Who is who in the conflicts of a repository. */
export interface Sides {
  readonly cause: Exclude<Operation, 'bisect'> | 'squash' | 'stash' | 'switch' | 'unknown';
  /** What is going on: `Merging topic into main`. */
  readonly headline: string;
  readonly ours: Side;
  readonly theirs: Side;
  /** Set where "ours" is not what the person wrote. */
  readonly caution?: string;
  /** Whether a rebase has stopped at `edit`. */
  readonly isEditing?: boolean;
  /** How far a rebase has come through its list. */
  readonly progress?: { readonly step: number; readonly total: number };
  /** Whether uncommitted changes are set aside until the operation ends. */
  readonly hasAutostash?: boolean;
  /** While a stash is applied: the files whose staged version is neither HEAD's nor the stash's. */
  readonly unstashed?: readonly string[];
}

/** The innermost operation that can be continued or aborted. */
export function stoppedOperation(
  status: StatusOutcome | undefined,
): Exclude<Operation, 'bisect'> | undefined {
  return status?.operations.find((operation) => operation !== 'bisect');
}

/** Names the sides from the repository's state, and not from markers, which go as conflicts are settled. */
export async function readSides(git: Git, top: string, status: StatusOutcome): Promise<Sides> {
  const place = new Place(git, top);
  const gitDir = (await place.output(['rev-parse', '--absolute-git-dir'])).slice(0, -1);
  const readState = (name: string): Promise<string | undefined> => place.readText(`${gitDir}/${name}`);
  const sides = await new Inquiry(git.repo(top), status, readState).sides();
  const autostashes = await Promise.all(AUTOSTASHES.map(readState));
  const hasAutostash = stoppedOperation(status) !== undefined && autostashes.some(Boolean);
  const unstashed =
    sides.cause === 'stash' ? await findUnstashed(place, status, sides.theirs.name) : undefined;
  return { ...sides, hasAutostash, unstashed, progress: await readProgress(status, readState) };
}

async function readProgress(
  { rebase }: StatusOutcome,
  readState: (name: string) => Promise<string | undefined>,
): Promise<Sides['progress']> {
  if (rebase === undefined) return undefined;
  const messagesIn = async (name: string): Promise<number> =>
    (await readState(`rebase-merge/${name}`))?.match(NEW_MESSAGE)?.length ?? 0;
  const done = await messagesIn('done');
  const toCome = await messagesIn('git-rebase-todo');
  return { step: rebase.step - done, total: rebase.total - done - toCome };
}

async function findUnstashed(place: Place, status: StatusOutcome, stash: string): Promise<string[]> {
  const differing = async (...words: string[]): Promise<string[]> =>
    (await place.output(['diff', '--name-only', '--no-renames', '-z', ...words, '--']))
      .split('\0')
      .slice(0, -1);
  const notInStash = new Set(await differing('--cached', stash));
  const found: string[] = [];
  // In a conflict, "ours" is what was staged before the stash came.
  const conflicts = new Map(status.conflicts.map(({ path, versions }) => [path, versions[STAGES.ours]?.oid]));
  for (const path of await differing('--cached', 'HEAD')) {
    const isOwn = conflicts.has(path)
      ? conflicts.get(path) !== (await place.attempt('rev-parse', '--verify', `HEAD:${path}`))?.trim()
      : notInStash.has(path);
    if (isOwn) found.push(path);
  }
  return found;
}

class Inquiry {
  /** HEAD's side, as most operations have it. */
  private readonly here: Side;

  constructor(
    private readonly repo: Repo,
    private readonly status: StatusOutcome,
    private readonly readState: (name: string) => Promise<string | undefined>,
  ) {
    this.here = status.branch
      ? { name: status.branch, role: 'the branch that you are on' }
      : { name: shortId(status.commit ?? ''), role: 'the commit that you are on' };
  }

  async sides(): Promise<Sides> {
    switch (stoppedOperation(this.status)) {
      case 'merge':
        return this.merge();
      case 'rebase':
        // While a rebase waits, a stash can be applied too.
        if (await this.isFrom(this.status.rebase?.commit, 'theirs')) return this.rebase();
        return (await this.stash()) ?? this.rebase();
      case 'cherry-pick':
        return this.cherryPick();
      case 'revert':
        return this.revert();
      case 'am':
        return this.plain('am', 'Applying patches', {
          name: 'the patch',
          role: 'the mail that is being applied',
        });
      default:
        return (await this.squash()) ?? (await this.stash()) ?? (await this.switch()) ?? this.unknown();
    }
  }

  private plain(cause: Sides['cause'], headline: string, theirs: Side): Sides {
    return { cause, headline, ours: this.here, theirs };
  }

  private unknown(): Sides {
    const theirs = { name: 'the incoming changes', role: 'what the last command brought in' };
    return this.plain('unknown', `Bringing changes into ${this.here.name}`, theirs);
  }

  private async merge(): Promise<Sides> {
    const oid = (await this.readState('MERGE_HEAD'))?.trim().split('\n').at(-1) ?? '';
    const message = (await this.readState('MERGE_MSG')) ?? '';
    const [, named, isPulled] = /^Merge [^'\n]*'(\S+)'( of )?/.exec(message) ?? [];
    const name = await this.nameOf(oid, named, isPulled !== undefined);
    return this.plain('merge', `Merging ${name} into ${this.here.name}`, {
      name,
      role: 'what is being merged in',
    });
  }

  private async squash(): Promise<Sides | undefined> {
    const oid = /^commit ([\da-f]+)/m.exec((await this.readState('SQUASH_MSG')) ?? '')?.[1];
    if (oid === undefined) return undefined;
    const name = await this.nameOf(oid);
    return this.plain('squash', `Squashing ${name} into ${this.here.name}`, {
      name,
      role: 'what is being squashed in',
    });
  }

  private async rebase(): Promise<Sides> {
    const { branch, onto = '', commit } = this.status.rebase ?? {};
    const { entries } = await this.repo.reflog.list({ maxCount: 500 });
    const starts = entries.map(({ message }) => /\(start\): checkout (\S+)/.exec(message)?.[1]);
    const base = await this.nameOf(onto, starts.find(Boolean));
    const mine = branch ?? 'the detached HEAD';
    const copies = this.status.commit === onto ? '' : ', with the commits copied so far';
    return {
      cause: 'rebase',
      headline: `Rebasing ${mine} onto ${base}`,
      ours: { name: base, role: `the new base${copies}` },
      theirs: { name: mine, role: commit ? `your commit ${await this.describe(commit)}` : 'your commit' },
      caution: 'In a rebase the sides swap: your own work is “theirs”.',
      isEditing: await this.isAtEdit(),
    };
  }

  private async isAtEdit(): Promise<boolean> {
    const step = (await this.readState('rebase-merge/done'))?.trimEnd().split('\n').at(-1) ?? '';
    // An `edit` that met a conflict has made no commit to amend.
    return /^e(dit)? /.test(step) && (await this.readState('rebase-merge/amend')) !== undefined;
  }

  private async cherryPick(): Promise<Sides> {
    const oid = (await this.readState('CHERRY_PICK_HEAD'))?.trim();
    if (oid === undefined) return { ...this.unknown(), cause: 'cherry-pick', headline: 'Cherry-picking' };
    const holders = await this.repo.branch.list({ kind: 'all', contains: [oid] });
    const others = holders.filter(({ current, target }) => !current && target === undefined);
    const holder = others.find((branch) => branch.oid === oid) ?? others[0];
    const name = holder ? `${shortId(oid)} from ${shortName(holder.ref)}` : shortId(oid);
    const role = `the picked commit ${await this.describe(oid)}`;
    return this.plain('cherry-pick', `Cherry-picking ${name} onto ${this.here.name}`, { name, role });
  }

  private async revert(): Promise<Sides> {
    const oid = (await this.readState('REVERT_HEAD'))?.trim();
    if (oid === undefined) return { ...this.unknown(), cause: 'revert', headline: 'Reverting' };
    return this.plain('revert', `Reverting ${shortId(oid)} on ${this.here.name}`, {
      name: `before ${shortId(oid)}`,
      role: `as it was without ${await this.describe(oid)}`,
    });
  }

  /** Git keeps no record of a stash that is being applied, but the entry stays, and holds their version. */
  private async stash(): Promise<Sides | undefined> {
    for (const { name, commit, message } of (await this.repo.stash.list()).slice(0, MOST_TRIED)) {
      if (!(await this.isFrom(commit, 'theirs')) || !(await this.isFrom(`${commit}^`, 'base'))) continue;
      const theirs = { name, role: `your stashed changes, “${message}”` };
      const sides = this.plain('stash', `Applying ${name} to ${this.here.name}`, theirs);
      return { ...sides, caution: 'Your stashed work is “theirs”.' };
    }
    return undefined;
  }

  /** After `switch -m`, the base is the commit that was left. A pick without a commit leaves a message instead. */
  private async switch(): Promise<Sides | undefined> {
    const [last] = (await this.repo.reflog.list({ maxCount: 1 })).entries;
    const left = /^checkout: moving from (\S+) to /.exec(last?.message ?? '')?.[1];
    if (left === undefined || (await this.readState('MERGE_MSG')) !== undefined) return undefined;
    if (!(await this.isFrom('HEAD@{1}', 'base'))) return undefined;
    const origin = /^[\da-f]{40,}$/.test(left) ? shortId(left) : left;
    return {
      cause: 'switch',
      headline: `Carrying your edits from ${origin} to ${this.here.name}`,
      ours: { name: this.here.name, role: 'where you switched to' },
      theirs: { name: 'your edits', role: `what you had not committed on ${origin}` },
      caution: 'After this switch, your own edits are “theirs”.',
    };
  }

  /** Whether a commit holds that stage of a conflict. One is enough, as a renamed file is under another path there. */
  private async isFrom(revision: string | undefined, stage: keyof typeof STAGES): Promise<boolean> {
    if (revision === undefined) return false;
    const holds = async ({ path, versions }: StatusConflict): Promise<boolean> => {
      const found = await this.repo.revision
        .resolve({ revision: `${revision}:${path}` })
        .catch(() => undefined);
      return found?.oid === versions[STAGES[stage]]?.oid;
    };
    return (await Promise.all(this.status.conflicts.slice(0, MOST_TRIED).map(holds))).includes(true);
  }

  /** A branch or a tag at a commit, or else its id. `typed` is how the person named it, which was on a server if `isRemote`. */
  private async nameOf(oid: string, typed?: string, isRemote = false): Promise<string> {
    const patterns = isRemote ? ['refs/remotes'] : ['refs/heads', 'refs/remotes', 'refs/tags'];
    const refs = await this.repo.ref.list({ patterns, pointsAt: [oid] });
    const names = refs.filter(({ target }) => target === undefined).map(({ name }) => shortName(name));
    const asTyped = names.find((name) => (isRemote ? name.endsWith(`/${typed}`) : name === typed));
    const upstream = names.find((name) => name === this.status.tracking?.upstream);
    return asTyped ?? upstream ?? names[0] ?? shortId(oid);
  }

  private async describe(oid: string): Promise<string> {
    const { message } = await this.repo.object.readCommit({ revision: oid });
    return `${shortId(oid)}, “${message.split('\n', 1)[0]?.slice(0, 100)}”`;
  }
}

function shortName(ref: string): string {
  return ref.replace(/^refs\/(heads|remotes|tags)\//, '');
}
