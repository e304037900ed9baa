import type { BisectCommands, BisectRunOptions, BisectStep } from '../../worker/engine/calls/bisect.ts';
import { GitError } from './error.ts';

/** `repo.bisect.run`. Each commit is really checked out while it is tested, so a dev server or a watcher sees it. */
export async function runBisect(bisect: BisectCommands, options?: BisectRunOptions): Promise<BisectStep> {
  if (typeof options?.test !== 'function')
    throw new GitError('invalid-argument', 'repo.bisect.run takes a function as `test`');
  const { test, ...call } = options;
  let step = await bisect.next(call);
  while (step.status === 'testing') {
    const verdict = await test(step);
    if (!['good', 'bad', 'skip'].includes(verdict))
      throw new GitError(
        'invalid-argument',
        `repo.bisect.run: \`test\` must give 'good', 'bad' or 'skip', not ${String(verdict)}`,
      );
    step = await bisect.mark({ ...call, verdict, revisions: [step.commit] });
  }
  return step;
}
