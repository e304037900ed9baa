import { equalBytes } from '../primitives/bytes.ts';

/** What is said. It serves to tell whether a later run of a command says the same. */
export type Words = string | Uint8Array;

/**
 * Holds back what a command says until it is known to stand. A command that runs again says its first things again,
 * and those are left out, up to the first that differs.
 */
export class HeldOutput {
  private held: { words: Words; say: () => void }[] = [];
  /** What has been heard of the command, and how much of that the present run has repeated. */
  private readonly heard: Words[] = [];
  private repeated = 0;
  private isLive = false;

  add(words: Words, say: () => void): void {
    if (this.isLive) say();
    else this.held.push({ words, say });
  }

  /** Begins a run, and forgets what the last one still held. */
  restart(): void {
    this.held = [];
    this.repeated = 0;
  }

  release(): void {
    for (const { words, say } of this.held.splice(0)) {
      if (!areSame(words, this.heard[this.repeated])) {
        this.heard.length = this.repeated;
        this.heard.push(words);
        say();
      }
      this.repeated++;
    }
  }

  /** Says what is held, and holds nothing back during a wait: a server's messages, for one. */
  async during<T>(wait: () => Promise<T>): Promise<T> {
    this.release();
    this.isLive = true;
    try {
      return await wait();
    } finally {
      this.isLive = false;
    }
  }
}

function areSame(a: Words, b: Words | undefined): boolean {
  return typeof a === 'object' && typeof b === 'object' ? equalBytes(a, b) : a === b;
}
