import type { Attempt } from '../lessons/attempt.ts';
import type { Lesson } from '../lessons/lesson.ts';
import type { Remark, Row } from './commit-row.ts';
import { readSketch, rowsOf, type Sketch } from './sketch.ts';

const NEW: Remark = { look: 'plain', text: '', aside: 'new', sentence: 'new in this lesson' };

/** The graph that a lesson's solution leads to. */
export interface Goal {
  readonly sketch: Sketch;
  readonly rows: readonly Row[];
}

/** Whether the goal may be shown yet. It could hold the answer to a question, so it waits for them all. */
export function mayShowGoal(attempt: Attempt): boolean {
  const { goalGraph = true, solution = [], questions = [] } = attempt.lesson;
  return goalGraph && solution.length > 0 && questions.every((it) => attempt.answerTo(it)?.isRight);
}

/** Plays the solution in a store of its own. Undefined if that misses the goal, or leaves the graph as it was. */
export async function readGoal(lesson: Lesson): Promise<Goal | undefined> {
  const { whenSolved } = await import('../lessons/rehearsal.ts');
  let start: Sketch | undefined;
  const sketch = await whenSolved(
    lesson,
    async (attempt) => (attempt.completed ? sketchOf(attempt) : undefined),
    async (attempt) => void (start = await sketchOf(attempt)),
  );
  if (!sketch?.history.commits.list.length || (start && namesIn(start) === namesIn(sketch))) return undefined;
  const old = start?.history.commits.rows;
  // Where all is new, saying so of each commit would tell nothing.
  return { sketch, rows: rowsOf(sketch, (oid) => (!old?.size || old.has(oid) ? [] : [NEW])) };
}

async function sketchOf({ place }: Attempt): Promise<Sketch | undefined> {
  if ((await place.attempt('rev-parse', '--git-dir')) === undefined) return undefined;
  return readSketch(place, await place.git.repo(place.directory).head());
}

/** Where HEAD and each label are, which settles the whole graph. */
function namesIn({ history, head }: Sketch): string {
  return JSON.stringify([head?.ref, head?.oid, history.labels]);
}
