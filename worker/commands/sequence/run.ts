import { followedBy, refusal, type GitError } from '../../primitives/errors.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { walkCommits } from '../../history/plain-walk.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import { clearBranchState } from '../../repository/state/operation-state.ts';
import type { Repository } from '../../repository/repository.ts';
import { refusalOf } from '../combining/check-out.ts';
import { editedIfPossible, type Frontend } from '../combining/frontend.ts';
import { checkNothingStaged } from '../combining/pick.ts';
import { StateFiles } from '../combining/state-files.ts';
import { tuningOf } from '../combining/strategies.ts';
import { reset } from '../reset.ts';
import { chooseCommits, type CommitFilter } from './commits.ts';
import { Sequencer, type SequenceCommand, type SequenceSettings } from './state.ts';
import { takeStep, type SequenceStop } from './step.ts';
import { expectChangesOf } from '../../diff/expected-history.ts';

export interface SequenceOutcome {
  /** The commits that this call has added to the branch, oldest first. */
  readonly commits: readonly Oid[];
  /** Undefined when all is done. */
  readonly stopped: SequenceStop | undefined;
}

const HEAD_FILES = { 'cherry-pick': 'CHERRY_PICK_HEAD', revert: 'REVERT_HEAD' } as const;

/** One call of cherry-pick or revert, which starts a sequence or takes one up again. */
export class SequenceRun {
  private readonly sequencer: Sequencer;
  private readonly files: StateFiles;
  private readonly head: Oid | undefined;

  constructor(
    private readonly repo: Repository,
    private readonly command: SequenceCommand,
    private readonly frontend: Frontend,
    /** Whether a person is there to edit messages. */
    private readonly attended = false,
  ) {
    repo.requireWorkTree();
    this.sequencer = new Sequencer(repo);
    this.files = new StateFiles(repo);
    this.head = repo.refs.resolve('HEAD');
  }

  async start(
    words: readonly string[],
    options: Omit<SequenceSettings, 'command'>,
    filter?: CommitFilter,
  ): Promise<SequenceOutcome> {
    const { repo, command, sequencer, attended } = this;
    const settings = { ...options, command, attended };
    // Refuse an unknown strategy option before anything is changed.
    tuningOf(settings);
    const { commits, isSingle } = chooseCommits(repo, command, words, filter);
    const [first] = commits;
    if (!isSingle) expectChangesOf(repo, () => commits);
    if (isSingle && first) return this.outcome(await this.step(first, settings));
    if (sequencer.command !== undefined) {
      throw refusal('operation-in-progress', `${sequencer.command} is already in progress`, {
        hint: `Finish it with \`git ${sequencer.command} --continue\`, or end it with --skip, --abort or --quit.`,
        advice: 'sequencerInUse',
      });
    }
    if (this.head === undefined && command === 'revert')
      throw refusal('unborn-branch', "can't revert as initial commit");
    sequencer.remove();
    sequencer.begin(settings);
    return this.takeAll(commits, settings);
  }

  /** Commits what has been resolved, and goes on. */
  async continue(edit?: boolean): Promise<SequenceOutcome> {
    const { repo, command, sequencer, attended } = this;
    const hasList = this.files.has('sequencer/todo');
    if (!hasList && !this.isStopped) throw nothingInProgress();
    const settings = { ...sequencer.readSettings(), command, attended };
    const [, ...rest] = hasList ? sequencer.readList(command) : [];
    const edits = settings.edit ?? edit ?? attended;
    if (this.isStopped)
      await this.frontend.commit(repo, edits ? editedIfPossible(repo) : { edit: false, cleanup: 'strip' });
    if (!hasList) return this.outcome(undefined);
    checkNothingStaged(repo, command);
    return this.takeAll(rest, settings);
  }

  /** Throws away what the stopped commit has changed, and goes on. */
  async skip(): Promise<SequenceOutcome> {
    const { command, sequencer } = this;
    if (!this.files.has(HEAD_FILES[command])) {
      if (sequencer.command !== command)
        throw refusal('no-operation-in-progress', `no ${command} in progress`);
      if (!sequencer.isUndisturbed) {
        const hint = `If you have made the commit yourself, go on with \`git ${command} --continue\`.`;
        throw refusal('no-operation-in-progress', 'there is nothing to skip', {
          hint,
          advice: 'resolveConflict',
        });
      }
    }
    const refused = await refusalOf(() => reset(this.repo, { mode: 'merge', target: this.head }));
    if (refused) throw followedBy(refused, ['error: failed to skip the commit', `fatal: ${command} failed`]);
    return sequencer.exists ? this.continue() : this.outcome(undefined);
  }

  /** Goes back to where the sequence started, unless HEAD has been moved since it stopped. */
  async abort(): Promise<void> {
    const { repo, sequencer } = this;
    if (sequencer.start === undefined && !this.isStopped) throw nothingInProgress();
    const target = sequencer.start ?? this.head ?? ZERO_OID;
    if (target === ZERO_OID) throw refusal('unborn-branch', 'cannot abort from a branch yet to be born');
    if (sequencer.start !== undefined && !sequencer.isUndisturbed) {
      repo.invocation.warn('You seem to have moved HEAD. Not rewinding, check your HEAD!');
    } else {
      const refused = await refusalOf(() => reset(repo, { mode: 'merge', target }));
      if (refused)
        throw sequencer.start === undefined
          ? refused
          : followedBy(refused, [`fatal: ${this.command} failed`]);
    }
    sequencer.remove();
  }

  quit(): void {
    this.sequencer.remove();
    clearBranchState(this.repo);
  }

  private get isStopped(): boolean {
    return Object.values(HEAD_FILES).some((name) => this.files.has(name));
  }

  private async takeAll(commits: readonly Commit[], settings: SequenceSettings): Promise<SequenceOutcome> {
    for (const [position, commit] of commits.entries()) {
      this.repo.invocation.signal?.throwIfAborted();
      this.sequencer.writeList(this.command, commits.slice(position));
      const stopped = await this.step(commit, settings);
      if (stopped) return this.outcome(stopped);
    }
    this.sequencer.remove();
    return this.outcome(undefined);
  }

  private async step(commit: Commit, settings: SequenceSettings): Promise<SequenceStop | undefined> {
    const stopped = await takeStep(this.repo, commit, settings, this.frontend);
    this.sequencer.noteHead();
    return stopped;
  }

  private outcome(stopped: SequenceStop | undefined): SequenceOutcome {
    const tip = this.repo.refs.resolve('HEAD');
    const start = this.head;
    const added = walkCommits(this.repo, {
      include: tip ? [tip] : [],
      exclude: start ? [start] : [],
      firstParent: true,
    });
    return { commits: [...added].map(({ oid }) => oid).reverse(), stopped };
  }
}

function nothingInProgress(): GitError {
  return refusal('no-operation-in-progress', 'no cherry-pick or revert in progress');
}
