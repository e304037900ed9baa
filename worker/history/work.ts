/** A long computation. It yields after each small piece, so that whoever drives it can pause there. */
export type Work<Result> = Generator<undefined, Result>;

/** Does all of the work, with no pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
