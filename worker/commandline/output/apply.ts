import type { PatchEvent, WhitespaceError } from '../../checkout/patches/events.ts';
import type { AppliedFile, ApplyOutcome } from '../../commands/apply.ts';
import type { WhitespaceAction } from '../../commands/apply/options.ts';
import { pathOf, type PatchedFile } from '../../diff/patch-file/patched-file.ts';
import { counted } from '../../primitives/text.ts';
import type { Cli } from '../cli.ts';

const MOST_WHITESPACE_ERRORS = 5;
const PROBLEM_NAMES = [
  ['blank-at-eol', 'trailing whitespace'],
  ['blank-at-eof', 'new blank line at EOF'],
  ['space-before-tab', 'space before tab in indent'],
  ['indent-with-non-tab', 'indent with spaces'],
  ['tab-in-indent', 'tab in indent'],
] as const;

export interface ApplyReportOptions {
  /** What each patch is called. */
  readonly inputs: readonly string[];
  readonly whitespace: WhitespaceAction;
  readonly verbosity: 'quiet' | 'normal' | 'verbose';
  readonly reverse?: boolean | undefined;
}

/** Prints what git prints while it applies patches. */
export class ApplyReport {
  private flawCount = 0;

  constructor(
    private readonly cli: Cli,
    private readonly options: ApplyReportOptions,
  ) {}

  readonly tell = (event: PatchEvent): void => {
    switch (event.kind) {
      case 'checking':
        return this.detail(`Checking patch ${this.nameOf(event.file)}...`);
      case 'skipped':
        return this.detail(`Skipped patch '${this.nameOf(event.file)}'.`);
      case 'problem':
        return this.say(`error: ${event.text}`);
      case 'whitespace':
        return this.flaw(event.error, event.input);
      case 'not-found':
        return this.detail(`error: while searching for:\n${event.text}`);
      case 'moved': {
        const offset = this.options.reverse ? -event.offset : event.offset;
        const unit = offset === 1 ? 'line' : 'lines';
        return this.detail(`Hunk #${event.hunk} succeeded at ${event.line} (offset ${offset} ${unit}).`);
      }
      case 'context-reduced':
        return this.say(
          `Context reduced to (${event.leading}/${event.trailing}) to apply fragment at ${event.line}`,
        );
      case 'merging-additions':
        return this.say('Performing three-way merge...');
      case 'not-merged':
        return this.say('Falling back to direct application...');
      case 'merged':
        return this.say(
          `Applied patch to '${event.path}' ${event.conflicted ? 'with conflicts' : 'cleanly'}.`,
        );
    }
  };

  /** What follows once the files are written. */
  conclude({ patched, whitespaceErrors }: ApplyOutcome): void {
    for (const file of patched) this.reportFile(file);
    const conflicted = patched.filter(({ result }) => result === 'conflicted').map(({ path }) => path);
    for (const path of conflicted.sort()) this.say(`U ${path}`);
    const isRejected = patched.some(({ result }) => result === 'partial' || result === 'failed');
    if (!isRejected) this.sumUpFlaws(whitespaceErrors, this.options.whitespace === 'fix');
  }

  sumUpFlaws(errors: readonly WhitespaceError[], wereFixed: boolean): void {
    if (errors.length === 0) return;
    this.reportSquelched();
    const fixed = wereFixed
      ? errors.filter(({ added, problems }) => added && !problems.includes('blank-at-eof')).length
      : 0;
    if (fixed > 0) this.say(`warning: ${counted(fixed, 'line')} applied after fixing whitespace errors.`);
    else this.say(`warning: ${counted(errors.length, 'line adds', 'lines add')} whitespace errors.`);
  }

  reportSquelched(): void {
    const count = this.flawCount - this.mostFlaws;
    if (count > 0) this.say(`warning: squelched ${counted(count, 'whitespace error')}`);
  }

  private get mostFlaws(): number {
    return this.options.whitespace === 'error-all' ? Infinity : MOST_WHITESPACE_ERRORS;
  }

  private reportFile({ path, from, result, hunks, rejectedHunks }: AppliedFile): void {
    const name = this.names(from, path);
    if (result === 'failed') return;
    if (result !== 'partial') return this.detail(`Applied patch ${name} cleanly.`);
    this.say(`Applying patch ${name} with ${counted(rejectedHunks.length, 'reject')}...`);
    for (let hunk = 1; hunk <= hunks; hunk++)
      this.say(rejectedHunks.includes(hunk) ? `Rejected hunk #${hunk}.` : `Hunk #${hunk} applied cleanly.`);
  }

  private flaw({ line, text, problems }: WhitespaceError, input: number): void {
    if (++this.flawCount > this.mostFlaws) return;
    const names = PROBLEM_NAMES.filter(([problem]) => problems.includes(problem)).map(([, name]) => name);
    this.say(`${this.options.inputs[input]}:${line}: ${names.join(', ')}.\n${text}`);
  }

  private nameOf(file: PatchedFile): string {
    return this.names(file.move && file.before?.path, pathOf(file));
  }

  private names(from: string | undefined, path: string): string {
    return (from === undefined ? '' : `${this.cli.quote(from)} => `) + this.cli.quote(path);
  }

  private say(line: string): void {
    if (this.options.verbosity !== 'quiet') this.cli.err(line);
  }

  private detail(line: string): void {
    if (this.options.verbosity === 'verbose') this.cli.err(line);
  }
}
