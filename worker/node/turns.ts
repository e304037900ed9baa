/** Lets one piece of work run at a time, in the order in which they were asked for. */
export class Turns {
  private last: Promise<void> = Promise.resolve();
  private giveUp = (): void => undefined;

  async take<T>(work: () => T | Promise<T>): Promise<T> {
    await this.enter();
    try {
      return await work();
    } finally {
      this.giveUp();
    }
  }

  /** For the work that has the turn. Others go ahead during `wait`, and then it takes a new turn. */
  async aside<T>(wait: () => Promise<T>): Promise<T> {
    this.giveUp();
    try {
      return await wait();
    } finally {
      await this.enter();
    }
  }

  private async enter(): Promise<void> {
    const before = this.last;
    let giveUp = (): void => undefined;
    this.last = new Promise((resolve) => (giveUp = resolve));
    await before;
    this.giveUp = giveUp;
  }
}
