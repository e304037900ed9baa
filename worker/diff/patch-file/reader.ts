import { refusal, type GitError } from '../../primitives/errors.ts';

/** Goes through the lines of a patch. */
export class PatchReader {
  private readonly lines: readonly string[];
  /** The number of the next line, counted from 1. */
  number = 1;

  constructor(text: string) {
    this.lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  }

  get isAtEnd(): boolean {
    return this.number > this.lines.length;
  }

  /** A coming line with its line ending. It is empty beyond the end. */
  peek(ahead = 0): string {
    return this.lines[this.number - 1 + ahead] ?? '';
  }

  take(): string {
    return this.lines[this.number++ - 1] ?? '';
  }

  /** The next line without its line ending. */
  takeBare(): string {
    return this.take().replace(/\r?\n$/, '');
  }

  /** All that was taken from the line `first` on. */
  textSince(first: number): string {
    return this.lines.slice(first - 1, this.number - 1).join('');
  }
}

/** The error for a text that cannot be read as a patch. */
export function corruptPatch(message: string, hint?: string): GitError {
  return refusal('corrupt-patch', message, { exitCode: 128, hint });
}
