import { waitingStatus, type BisectListener } from '../../../commands/bisect/advance.ts';
import type { BisectStep } from '../../../commands/bisect/plan-step.ts';
import { Bisection } from '../../../commands/bisect/state.ts';
import { counted } from '../../../primitives/text.ts';
import { subjectOf } from '../../../repository/objects/commit.ts';
import type { Oid } from '../../../repository/objects/oid.ts';
import type { Cli } from '../../cli.ts';
import { runOther } from '../../output/combining.ts';
import { reportSwitch } from '../checkout/report.ts';

export const EXIT_CODES: Record<BisectStep['status'], number> = {
  waiting: 0,
  testing: 0,
  found: 0,
  reversed: 1,
  'good-and-bad': 1,
  'only-skipped': 2,
  'bad-merge-base': 3,
  'no-suspects': 4,
};

/** Prints what git prints on the way. */
export function reporter(cli: Cli): BisectListener {
  return {
    planned(step) {
      if (step.status !== 'testing') return;
      if (step.remaining === undefined) return cli.out('Bisecting: a merge base must be tested');
      const { commits, steps } = step.remaining;
      cli.out(
        `Bisecting: ${counted(commits, 'revision')} left to test after this (roughly ${counted(steps, 'step')})`,
      );
    },
    reached: (step) => reportStep(cli, step),
    returned: (outcome, move) => reportSwitch(cli, outcome, move, false),
  };
}

export function reportCommit(cli: Cli, commit: Oid): void {
  cli.out(`[${commit}] ${subjectOf(cli.repo.objects.readCommit(commit).message)}`);
}

async function reportStep(cli: Cli, step: BisectStep): Promise<void> {
  const bisection = new Bisection(cli.repo);
  const { good, bad } = bisection.terms;
  switch (step.status) {
    case 'waiting':
      return cli.out(waitingStatus(step));
    case 'testing':
      return reportCommit(cli, step.commit);
    case 'found':
      cli.out(`${step.commit} is the first ${bad} commit`);
      await runOther(cli, 'diff-tree', [
        '--pretty',
        '--abbrev',
        '--stat',
        '--summary',
        '--cc',
        step.commit,
        '--',
      ]);
      return;
    case 'only-skipped':
      cli.out("There are only 'skip'ped commits left to test.");
      cli.out(`The first ${bad} commit could be any of:`);
      for (const commit of step.candidates) cli.out(commit);
      return cli.out('We cannot bisect more!');
    case 'bad-merge-base':
      cli.err(`The merge base ${step.commit} is ${bad}.`);
      return cli.hint(
        `History was ${bad} before it forked, and turned ${good} on the way to ${bisection.marks.good.join(', ')}.\n` +
          'To find where, bisect that stretch with the two terms swapped.',
      );
    case 'reversed':
      cli.err(`Some ${good} revs are not ancestors of the ${bad} rev.`);
      return cli.hint(
        `The search needs the '${good}' commits to be the older ones. Check the order of the revisions.`,
      );
    case 'good-and-bad':
      return cli.out(`${step.commit} was both ${good} and ${bad}`);
    case 'no-suspects':
      cli.err('No testable commit found.');
      return cli.hint('No commit in the range changes these paths. Check them, or start without any.');
  }
}
