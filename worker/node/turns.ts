/** For the work that has the turn. Others go ahead during `wait`, and then it takes a new turn. */
export type StandAside = <T>(wait: () => Promise<T>) => Promise<T>;

/** Lets one piece of work run at a time, in the order in which they were asked for. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  async take<T>(work: (standAside: StandAside) => T | Promise<T>): Promise<T> {
    let turn = this.next();
    let waits = 0;
    // The work may wait for several things at once, and has no turn until all have come.
    const standAside: StandAside = async (wait) => {
      if (waits++ === 0) turn.end();
      try {
        return await wait();
      } finally {
        if (--waits === 0) turn = this.next();
        await turn.begun;
      }
    };
    await turn.begun;
    try {
      return await work(standAside);
    } finally {
      // A wait that the work has left behind must not take a turn that nobody would end.
      waits++;
      turn.end();
    }
  }

  private next(): { begun: Promise<void>; end(): void } {
    const begun = this.last;
    let end = (): void => undefined;
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.last = begun.then(() => ended);
    return { begun, end };
  }
}
