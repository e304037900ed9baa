import { Walk } from '../../history/walk.ts';
import { counted } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { checkout } from '../checkout.ts';
import type { Move, SwitchOutcome } from '../switch.ts';
import { planForkTest, planStep, rangeOf, type BisectStep } from './plan-step.ts';
import type { Bisection } from './state.ts';

/** For the command line, which prints as the work goes on. */
export interface BisectListener {
  /** Called before a commit is checked out, which may be refused. */
  planned?(step: BisectStep): void;
  reached?(step: BisectStep): Promise<void>;
  /** Called when HEAD is back where the bisection began. */
  returned?(outcome: SwitchOutcome, move: Move): void;
}

/** Takes the next step, if both a bad and a good commit are known. */
export async function advance(bisection: Bisection, listener: BisectListener): Promise<BisectStep> {
  const { bad, good } = bisection.marks;
  if (bad !== undefined && good.length > 0) return search(bisection, bad, listener);
  const step = { status: 'waiting', hasBad: bad !== undefined, goodCount: good.length } as const;
  bisection.log(`# ${waitingStatus(step)}`);
  await listener.reached?.(step);
  return step;
}

export function waitingStatus({ hasBad, goodCount }: { hasBad: boolean; goodCount: number }): string {
  if (hasBad) return 'status: waiting for good commit(s), bad commit known';
  if (goodCount === 0) return 'status: waiting for both good and bad commits';
  return `status: waiting for bad commit, ${counted(goodCount, 'good commit')} known`;
}

export async function search(bisection: Bisection, bad: Oid, listener: BisectListener): Promise<BisectStep> {
  const { repo, files, terms, marks } = bisection;
  const checksBases = marks.good.length > 0 && !files.has('BISECT_ANCESTORS_OK');
  const detour = checksBases ? planForkTest(bisection, bad) : undefined;
  if (checksBases && detour === undefined) files.write('BISECT_ANCESTORS_OK', '');
  const step = detour ?? planStep(bisection, bad);
  listener.planned?.(step);

  if (step.status === 'testing') await visit(bisection, step.commit);
  if (step.status === 'found') bisection.logCommit(`first ${terms.bad} commit`, step.commit);
  if (step.status === 'only-skipped') {
    bisection.log('# only skipped commits left to test');
    for (const { node } of new Walk(repo, { tips: rangeOf(bad, marks.good) }))
      bisection.logCommit(`possible first ${terms.bad} commit`, node.oid);
  }
  await listener.reached?.(step);
  return step;
}

/** Makes a commit the one to test. Local changes are carried along, or refuse the move. */
export async function visit({ repo, files, checksOut }: Bisection, commit: Oid): Promise<void> {
  files.writeLine('BISECT_EXPECTED_REV', commit);
  if (checksOut) await checkout(repo, { detach: commit });
  else files.writeLine('BISECT_HEAD', commit);
}
