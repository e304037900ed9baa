import { fatal } from '../../primitives/errors.ts';
import { singleQuoted, unquoteWord } from '../../primitives/shell-words.ts';
import { joinLines, splitLines } from '../../primitives/text.ts';
import type { Signature } from '../../repository/objects/commit.ts';
import type { Invocation } from '../../repository/invocation.ts';
import { isOid, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { StateFiles } from '../combining/state-files.ts';
import { parseStrategy, type StrategyOptions } from '../combining/strategies.ts';

export const DETACHED = 'detached HEAD';

/** `apply` is git's older way, which keeps its place in another folder and knows no to-do list. */
export type Backend = 'merge' | 'apply';

/** How commits are made again. It holds for the whole of a rebase. */
export interface ReplayOptions extends StrategyOptions {
  /** What becomes of a commit whose change is there already. By default `drop`; `stop` asks. */
  readonly empty?: 'drop' | 'keep' | 'stop';
  /** Whether a `Signed-off-by` trailer is added to each commit. */
  readonly signoff?: boolean;
  /** Whether the commits are signed, or with which key, where a program can do so. By default `commit.gpgSign`. */
  readonly sign?: boolean | string;
  /** Whether each commit's committer date is its author date. */
  readonly committerDateIsAuthorDate?: boolean;
  /** Whether each commit's author date is now. */
  readonly resetAuthorDate?: boolean;
}

export interface RebaseSettings extends ReplayOptions {
  /** The full name of the branch, or `detached HEAD`. */
  readonly headName: string;
  readonly onto: Oid;
  readonly origHead: Oid;
  readonly quiet?: boolean | undefined;
  readonly verbose?: boolean | undefined;
  readonly rescheduleFailedExec?: boolean | undefined;
}

/** The folder in which a rebase keeps its place. Git can take up what is written here, and the reverse. */
export class RebaseState extends StateFiles {
  constructor(
    repo: Repository,
    readonly backend: Backend,
  ) {
    super(repo, `rebase-${backend}`);
  }

  /** Undefined if no rebase is under way. */
  static find(repo: Repository): RebaseState | undefined {
    const apply = new RebaseState(repo, 'apply');
    const merge = new RebaseState(repo, 'merge');
    if (apply.has('applying'))
      throw fatal('operation-in-progress', "It looks like 'git am' is in progress. Cannot rebase.");
    return [apply, merge].find((state) => state.has());
  }

  private emptyCommitRule(): 'drop' | 'keep' | 'stop' {
    if (this.has('drop_redundant_commits')) return 'drop';
    return this.has('keep_redundant_commits') ? 'keep' : 'stop';
  }

  /** The file holds `-S`, followed by the key if one was named. */
  private signing(): true | string | undefined {
    if (!this.has('gpg_sign_opt')) return undefined;
    return this.line('gpg_sign_opt')?.slice('-S'.length) || true;
  }

  get autostashFile(): string {
    return `${this.folder}/autostash`;
  }

  saveSettings(settings: RebaseSettings): void {
    const { strategy, strategyOptions = [] } = settings;
    this.writeLine('head-name', settings.headName);
    this.writeLine('onto', settings.onto);
    this.writeLine('orig-head', settings.origHead);
    if (settings.signoff) this.writeLine('signoff', '--signoff');
    if (settings.sign) this.writeLine('gpg_sign_opt', `-S${settings.sign === true ? '' : settings.sign}`);
    if (strategy !== undefined) this.writeLine('strategy', strategy);
    if (strategyOptions.length > 0)
      this.writeLine('strategy_opts', strategyOptions.map((word) => ` --${word}`).join(''));
    const marks = {
      verbose: settings.verbose,
      cdate_is_adate: settings.committerDateIsAuthorDate,
      ignore_date: settings.resetAuthorDate,
      ...(this.backend === 'merge' && {
        interactive: true,
        quiet: settings.quiet,
        drop_redundant_commits: settings.empty === 'drop',
        keep_redundant_commits: settings.empty === 'keep',
        'reschedule-failed-exec': settings.rescheduleFailedExec,
        'no-reschedule-failed-exec': !settings.rescheduleFailedExec,
      }),
    };
    for (const [name, isSet] of Object.entries(marks)) if (isSet) this.write(name, '');
  }

  readSettings(): RebaseSettings {
    const headName = this.line('head-name');
    const onto = this.line('onto') ?? '';
    const origHead = this.line('orig-head') ?? this.line('head') ?? '';
    if (headName === undefined || !isOid(onto) || !isOid(origHead)) {
      const hint = 'Give it up with `git rebase --quit`. ORIG_HEAD and the reflog say where the branch was.';
      throw fatal('corrupt-ref', `the state of the rebase in ${this.folder} is incomplete`, {
        hint,
        exitCode: 1,
      });
    }
    const strategy = this.line('strategy');
    return {
      headName,
      onto,
      origHead,
      strategy: strategy === undefined ? undefined : parseStrategy(strategy),
      strategyOptions: (this.line('strategy_opts')?.match(/\S+/g) ?? []).map((word) =>
        word.replace(/^['"]?--|['"]$/g, ''),
      ),
      empty: this.emptyCommitRule(),
      signoff: this.has('signoff'),
      sign: this.signing(),
      committerDateIsAuthorDate: this.has('cdate_is_adate'),
      resetAuthorDate: this.has('ignore_date'),
      quiet: this.has('quiet') && this.line('quiet') !== 'f',
      verbose: this.has('verbose'),
      rescheduleFailedExec: this.has('reschedule-failed-exec'),
    };
  }

  lines(name: string): string[] {
    return splitLines(this.read(name) ?? '');
  }

  saveAuthor({ name, email, time, zone }: Signature): void {
    const values = { NAME: name, EMAIL: email, DATE: `@${time} ${zone}` };
    const lines = Object.entries(values).map(([key, value]) => `GIT_AUTHOR_${key}=${singleQuoted(value)}`);
    this.write('author-script', joinLines(lines));
  }

  /** The variables that name the author of the commit that has stopped. */
  readAuthor(): Invocation['env'] | undefined {
    const pairs = this.lines('author-script').map((line) =>
      /^(GIT_AUTHOR_(?:NAME|EMAIL|DATE))=('.*')$/.exec(line),
    );
    if (pairs.length !== 3 || pairs.includes(null)) return undefined;
    return Object.fromEntries(pairs.map((pair) => [pair?.[1] ?? '', unquoteWord(pair?.[2] ?? '')]));
  }
}
