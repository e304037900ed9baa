import type { Git } from '../../client/index.ts';
import type { Attempt } from '../lessons/attempt.ts';
import type { Lesson } from '../lessons/lesson.ts';
import { Session } from '../session/session.ts';
import { fillOnce, PROJECT, runSetup } from '../session/setup.ts';
import { writeCapture, type Capture } from './capture.ts';

/** What a scratch store is filled with. */
export type Scenario =
  | { readonly lesson: Lesson; readonly base?: string }
  | { readonly setup: readonly string[] }
  | { readonly capture: Capture };

export interface Started {
  readonly session: Session;
  readonly attempt: Attempt | undefined;
}

/** Fills a store with a scenario, unless it is there from an earlier visit and not wanted `anew`. */
export async function start(git: Git, scenario: Scenario, anew: boolean): Promise<Started> {
  let attempt: Attempt | undefined;
  if ('lesson' in scenario) {
    const { Attempt } = await import('../lessons/attempt.ts');
    const setUp = (): Promise<void> => Attempt.setUp(git, scenario.lesson);
    await fillOnce(git, setUp, anew || (await Attempt.resume(git, scenario.lesson)) === undefined);
    attempt = await Attempt.resume(git, scenario.lesson);
    if (attempt) attempt.base = scenario.base;
  } else if ('setup' in scenario) await fillOnce(git, () => runSetup(git, PROJECT, scenario.setup), anew);
  else await fillOnce(git, () => writeCapture(git, scenario.capture), anew);

  const session = new Session(git, 'capture' in scenario ? scenario.capture.directory : PROJECT);
  session.onRead = attempt?.assess.bind(attempt);
  await session.refresh();
  return { session, attempt };
}
