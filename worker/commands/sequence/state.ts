import { refusal } from '../../primitives/errors.ts';
import { joinLines, splitLines } from '../../primitives/text.ts';
import type { Commit } from '../../repository/objects/commit.ts';
import { readConfigFile } from '../../repository/config/config.ts';
import { cleanupMode, type Cleanup } from '../../repository/commits/message.ts';
import { ZERO_OID, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { resolveCommit } from '../../history/revisions/revisions.ts';
import { firstLineOf } from '../combining/pick.ts';
import { StateFiles } from '../combining/state-files.ts';
import { parseStrategy, type StrategyOptions } from '../combining/strategies.ts';

export type SequenceCommand = 'cherry-pick' | 'revert';

/** What cherry-pick and revert have in common. */
export interface SequenceOptions extends StrategyOptions {
  /** Whether each change is committed. It is by default; otherwise they pile up in the index. */
  readonly commit?: boolean;
  /** Whether each message goes through the editor. */
  readonly edit?: boolean;
  /** For a merge commit, the parent that its change is seen from, counting from 1. */
  readonly mainline?: number;
  /** Whether a `Signed-off-by` trailer is added. */
  readonly signoff?: boolean;
  /** Whether the commits are signed, or with which key, where a program can do so. By default `commit.gpgSign`. */
  readonly sign?: boolean | string;
  /** How messages are tidied, as for `commit`. By default they stay as they are. */
  readonly cleanup?: Cleanup | 'default';
}

export interface PickOnlyOptions {
  /** Whether each message gets a line that names the commit it was picked from. */
  readonly recordOrigin?: boolean;
  /** Whether a commit whose parent is HEAD is taken as it is. */
  readonly fastForward?: boolean;
  /** Which commits are made although they change nothing. By default `none`: each stops the sequence. */
  readonly keepEmpty?: 'none' | 'originally-empty' | 'all';
}

export interface RevertOnlyOptions {
  /** Whether the message names the commit by id, subject and date. By default `revert.reference`. */
  readonly reference?: boolean;
}

export interface SequenceSettings extends SequenceOptions, PickOnlyOptions, RevertOnlyOptions {
  readonly command: SequenceCommand;
  /** Whether a person is there, so that a revert opens the editor unless told otherwise. */
  readonly attended?: boolean;
}

const VERBS = { 'cherry-pick': 'pick', revert: 'revert' } as const;

/** The `sequencer` folder, in which a cherry-pick or revert of several commits keeps its place. */
export class Sequencer {
  private readonly files: StateFiles;

  constructor(private readonly repo: Repository) {
    this.files = new StateFiles(repo, 'sequencer');
  }

  get exists(): boolean {
    return this.files.has();
  }

  /** The command that the list is of, if there is a list. */
  get command(): SequenceCommand | undefined {
    const verb = /^\s*(p|pick|revert)\s/.exec(this.files.read('todo') ?? '')?.[1];
    if (verb === undefined) return undefined;
    return verb === 'revert' ? 'revert' : 'cherry-pick';
  }

  /** Where HEAD was at the start. */
  get start(): Oid | undefined {
    return this.files.line('head');
  }

  /** Whether HEAD is still where the last step left it. */
  get isUndisturbed(): boolean {
    return (this.files.line('abort-safety') || ZERO_OID) === (this.repo.refs.resolve('HEAD') ?? ZERO_OID);
  }

  begin(settings: SequenceSettings): void {
    const { repo, files } = this;
    files.writeLine('head', repo.refs.resolve('HEAD') ?? ZERO_OID);
    const { keepEmpty = 'none', cleanup } = settings;
    const values = {
      'no-commit': settings.commit === false || undefined,
      edit: settings.edit,
      'allow-empty': keepEmpty !== 'none' || undefined,
      'keep-redundant-commits': keepEmpty === 'all' || undefined,
      signoff: settings.signoff || undefined,
      'record-origin': settings.recordOrigin || undefined,
      'allow-ff': settings.fastForward || undefined,
      mainline: settings.mainline,
      strategy: settings.strategy,
      'gpg-sign': settings.sign === true ? '' : settings.sign || undefined,
      'strategy-option': settings.strategyOptions,
      'default-msg-cleanup': cleanup && cleanupMode(cleanup, true),
    };
    for (const [key, given] of Object.entries(values)) {
      for (const value of [given ?? []].flat())
        repo.editConfig((file) => file.add(`options.${key}`, String(value)), files.path('opts'));
    }
    this.noteHead();
  }

  readSettings(): Omit<SequenceSettings, 'command'> {
    const saved = readConfigFile(this.repo.volume, this.files.path('opts'));
    const flag = (key: string): boolean | undefined => saved.bool(`options.${key}`);
    const strategy = saved.get('options.strategy');
    const cleanup = saved.get('options.default-msg-cleanup');
    const signingKey = saved.get('options.gpg-sign');
    const keptIfNotAll = flag('allow-empty') ? 'originally-empty' : 'none';
    return {
      commit: !flag('no-commit'),
      edit: flag('edit'),
      keepEmpty: flag('keep-redundant-commits') ? 'all' : keptIfNotAll,
      signoff: flag('signoff'),
      sign: signingKey === '' ? true : signingKey,
      recordOrigin: flag('record-origin'),
      fastForward: flag('allow-ff'),
      mainline: saved.int('options.mainline'),
      strategy: strategy === undefined ? undefined : parseStrategy(strategy),
      strategyOptions: saved.getAll('options.strategy-option'),
      cleanup: cleanup === undefined ? undefined : cleanupMode(cleanup, true),
    };
  }

  /** The commit that stopped the sequence, and those after it. */
  readList(command: SequenceCommand): Commit[] {
    const { repo, files } = this;
    const lines = splitLines(files.read('todo') ?? '').filter((line) => !/^\s*(#|$)/.test(line));
    const commits = lines.map((line, at) => {
      const [, verb, name = ''] = /^\s*(p|pick|revert)[ \t]+(\S+)/.exec(line) ?? [];
      const oid = verb === undefined ? undefined : resolveCommit(repo, name);
      if (oid === undefined) {
        const problem = `unusable instruction sheet: '${repo.displayPath(files.path('todo'))}'`;
        throw refusal('invalid-argument', problem, {
          problems: [`invalid line ${at + 1}: ${line}`, problem],
        });
      }
      if ((verb === 'revert') !== (command === 'revert'))
        throw refusal(
          'operation-in-progress',
          `cannot ${command} during a ${command === 'revert' ? 'cherry-pick' : 'revert'}.`,
        );
      return repo.objects.readCommit(oid);
    });
    if (commits.length === 0) throw refusal('invalid-argument', 'no commits parsed.');
    return commits;
  }

  writeList(command: SequenceCommand, commits: readonly Commit[]): void {
    const lineOf = (commit: Commit): string =>
      `${VERBS[command]} ${this.repo.abbreviate(commit.oid)} ${firstLineOf(commit)}`;
    this.files.write('todo', joinLines(commits.map(lineOf)));
  }

  /** Records where HEAD is, so that an abort can tell whether somebody has moved it since. */
  noteHead(): void {
    const head = this.repo.refs.resolve('HEAD');
    if (this.exists) this.files.write('abort-safety', head === undefined ? '' : `${head}\n`);
  }

  remove(): void {
    this.files.removeAll();
  }
}
