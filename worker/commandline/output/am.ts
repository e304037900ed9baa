import type { AmEvent, AmOutcome } from '../../commands/am/options.ts';
import { AmState, mailName } from '../../commands/am/state.ts';
import { whitespaceActionOf } from '../../commands/apply.ts';
import type { Cli } from '../cli.ts';
import { ApplyReport } from './apply.ts';

const WAYS_OUT = '`git am --skip` leaves this mail out, and `git am --abort` goes back to before the first.';

/** Prints what git prints on its way through a series of mails. */
export class AmReport {
  private readonly state: AmState;
  private patchReport: ApplyReport | undefined;

  constructor(
    private readonly cli: Cli,
    private readonly quiet: boolean | undefined,
  ) {
    this.state = new AmState(cli.repo);
  }

  readonly tell = (event: AmEvent): void => {
    switch (event.kind) {
      case 'applying':
        this.patchReport = undefined;
        return this.say(`Applying: ${event.subject}`);
      case 'dropping':
        return this.say(`Skipping: ${event.subject}`);
      case 'committing-empty':
        return this.say(`Creating an empty commit: ${event.subject}`);
      case 'patch':
        return this.report.tell(event.event);
      case 'patched':
        return this.report.conclude(event.outcome);
      case 'failed':
        return void this.cli.report(event.error);
      case 'base-built':
        this.say('Using index info to reconstruct a base tree...');
        return event.differences.forEach(({ status, path }) =>
          this.say(`${status}\t${this.cli.quote(path)}`),
        );
      case 'merging':
        return this.say('Falling back to patching base and 3-way merge...');
      case 'merged':
        return event.lines.forEach((line) => this.say(line));
      case 'first-commit':
        return this.isQuiet ? undefined : this.cli.err('applying to an empty history');
      case 'already-applied':
        return this.say('No changes -- Patch already applied.');
    }
  };

  /** Says why the series has stopped, if it has, and gives the exit code. */
  conclude({ stop }: AmOutcome): number {
    const { cli } = this;
    if (stop === undefined) return 0;
    const { reason, number, subject, message } = stop;
    if (reason === 'conflict') cli.err(`error: ${message}`);
    if (reason === 'conflict' || reason === 'does-not-apply')
      cli.out(`Patch failed at ${mailName(number)} ${subject}`);
    if (reason === 'empty' || reason === 'unchanged' || reason === 'unmerged') {
      const [line = '', cause] = message.split('\n');
      cli.out(line);
      if (cause !== undefined) cli.hint(cause);
    }

    let advice =
      'Make the change in the files, stage them, and run `git am --continue`.\n`git am --show-current-patch=diff` shows the patch.';
    if (reason === 'empty') advice = '`git am --allow-empty` makes an empty commit of it.';
    if (reason === 'hook' || reason === 'bad-mail') advice = `The series has stopped at mail ${number}.`;
    cli.hint(`${advice}\n${WAYS_OUT}`, 'resolveConflict');
    return reason === 'hook' ? 1 : 128;
  }

  private get report(): ApplyReport {
    const { cli, state } = this;
    return (this.patchReport ??= new ApplyReport(cli, {
      inputs: [state.shownPath('patch')],
      whitespace: whitespaceActionOf(cli.repo, state.settings),
      verbosity: state.settings.reject ? 'verbose' : 'normal',
    }));
  }

  private get isQuiet(): boolean {
    return this.quiet ?? this.state.line('quiet') === 't';
  }

  private say(line: string): void {
    if (!this.isQuiet) this.cli.out(line);
  }
}
