import { Draft } from '../../checkout/draft.ts';
import { refusal } from '../../primitives/errors.ts';
import { subjectOf, type Commit } from '../../repository/objects/commit.ts';
import { committer } from '../../repository/commits/identity.ts';
import { writeTree } from '../../repository/index/write-tree.ts';
import { appendSignoff } from '../../repository/commits/trailers.ts';
import { commitToHead, inCommitEncoding } from '../../repository/commits/new-commit.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { runHook } from '../../repository/programs/programs.ts';
import { Repository } from '../../repository/repository.ts';
import { checkOutMerge } from '../combining/check-out.ts';
import { firstLineOf, messageOf } from '../combining/pick.ts';
import { mergeWith } from '../combining/strategies.ts';
import { finishRebase, stoppedOutcome, type RebaseOutcome } from './finish.ts';
import type { RebaseStop, Session } from './session.ts';

/**
 * `rebase --apply`, which keeps its state in the files of git-am(1), one numbered mail for each commit. A
 * rebase reads only the commit's id from a mail, so ours hold nothing else. Changes are merged, not patched in.
 */
export class ApplyRun {
  constructor(private readonly session: Session) {}

  start(commits: readonly Commit[]): Promise<RebaseOutcome> {
    const { state, settings } = this.session;
    // The date is the fixed one by which git-format-patch(1) marks its mails.
    commits.forEach(({ oid }, at) =>
      state.writeLine(mailName(at + 1), `From ${oid} Mon Sep 17 00:00:00 2001`),
    );
    const flags = {
      threeway: true,
      utf8: true,
      keep: false,
      messageid: false,
      quiet: settings.quiet,
      sign: settings.signoff,
    };
    for (const [name, isSet] of Object.entries(flags)) state.writeLine(name, isSet ? 't' : 'f');
    for (const name of ['rebasing', 'apply-opt', 'scissors', 'quoted-cr']) state.write(name, '');
    state.writeLine('last', commits.length);
    return this.runFrom(1);
  }

  /** Commits what has been staged for the commit that has stopped, and goes on. */
  async continue(): Promise<RebaseOutcome> {
    const { repo, head } = this.session;
    const commit = this.commitAt(this.position);
    await this.say(`Applying: ${firstLineOf(commit)}`);
    const tree = writeTree(repo.objects, repo.readIndex());
    if (tree === head.tree) {
      const hint =
        'Stage what you have resolved. If nothing is left of this commit, run `git rebase --skip`.';
      throw refusal('nothing-to-commit', "No changes - did you forget to use 'git add'?", { hint });
    }
    await this.commit(commit, tree);
    return this.runFrom(this.position + 1);
  }

  skip(): Promise<RebaseOutcome> {
    this.noteRewritten(this.commitAt(this.position));
    return this.runFrom(this.position + 1);
  }

  private get position(): number {
    return Number(this.session.state.line('next'));
  }

  private commitAt(position: number): Commit {
    const { repo, state } = this.session;
    const oid = /^From ([0-9a-f]{40})/.exec(state.read(mailName(position)) ?? '')?.[1];
    if (oid === undefined)
      throw refusal('corrupt-ref', `could not parse ${state.folder}/${mailName(position)}`);
    return inCommitEncoding(repo, repo.objects.readCommit(oid));
  }

  private async runFrom(first: number): Promise<RebaseOutcome> {
    const { session } = this;
    const { repo, state, files } = session;
    for (let position = first; position <= Number(state.line('last')); position++) {
      const commit = this.commitAt(position);
      state.writeLine('next', position);
      state.writeLine('abort-safety', session.head.oid);
      state.writeLine('original-commit', commit.oid);
      const signs = state.line('sign') === 't';
      state.write(
        'final-commit',
        signs ? appendSignoff(repo.config, messageOf(commit), committer(repo)) : messageOf(commit),
      );
      state.saveAuthor(commit.author);
      files.writeLine('REBASE_HEAD', commit.oid);
      const stop = await this.apply(commit);
      if (stop === undefined) continue;
      await session.frontend.tell({
        kind: 'strategy',
        text: `Patch failed at ${mailName(position)} ${stop.text}`,
      });
      return stoppedOutcome(session, stop);
    }
    files.remove('REBASE_HEAD', 'AUTO_MERGE');
    return finishRebase(session);
  }

  private async apply(commit: Commit): Promise<RebaseStop | undefined> {
    const { repo, head, settings, frontend } = this.session;
    const text = firstLineOf(commit);
    await this.say(`Applying: ${text}`);
    const trees = { base: repo.objects.treeOf(commit.parents[0]), ours: head.tree, theirs: commit.tree };
    const labels = { base: 'constructed merge base', ours: 'HEAD', theirs: subjectOf(commit.message) };
    const draft = new Draft(withoutDirectoryRenames(repo));
    const merged = await mergeWith(draft, { ...settings, strategy: 'recursive' }, trees, { labels });
    checkOutMerge(repo, head.tree, merged);
    const { messages } = merged;
    if (!merged.clean) {
      await frontend.tell({ kind: 'merged', messages });
      return {
        reason: 'conflict',
        commit: commit.oid,
        text,
        conflicts: [...merged.conflicts.keys()],
        messages,
      };
    }
    if (merged.tree === head.tree) await this.say('No changes -- Patch already applied.');
    else await this.commit(commit, merged.tree);
    return undefined;
  }

  private async commit(original: Commit, tree: Oid): Promise<void> {
    const { session } = this;
    const { repo, state, head } = session;
    const message = state.read('final-commit') ?? messageOf(original);
    await commitToHead(
      repo,
      { ...session.signatures(original.author), tree, parents: [head.oid], message },
      session.action('pick'),
    );
    this.noteRewritten(original);
    await runHook(repo, 'post-applypatch');
  }

  private noteRewritten({ oid }: Commit): void {
    this.session.state.append('rewritten', `${oid} ${this.session.head.oid}\n`);
  }

  private async say(text: string): Promise<void> {
    await this.session.frontend.tell({ kind: 'applying', text });
  }
}

function mailName(position: number): string {
  return String(position).padStart(4, '0');
}

export function withoutDirectoryRenames(repo: Repository): Repository {
  const { invocation } = repo;
  return new Repository(
    { ...invocation, overrides: [...invocation.overrides, ['merge.directoryRenames', 'false']] },
    repo,
  );
}
