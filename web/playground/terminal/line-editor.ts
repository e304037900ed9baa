const graphemes = new Intl.Segmenter();
const HISTORY_LENGTH = 200;

/** A line of input and the history behind it, edited with the keys that readline has taught. */
export class LineEditor {
  /** The text to the left of the cursor. */
  before = '';
  after = '';
  /** How far back in the history the line is from. The line that was being typed is kept as `draft`. */
  private recalled = 0;
  private draft = '';

  private readonly keys = new Map<string, () => void>(
    (
      [
        [['\x1b[D', '\x02'], () => this.moveLeft(lastCharacter(this.before))],
        [['\x1b[C', '\x06'], () => this.moveRight(firstCharacter(this.after))],
        [['\x1b[1;5D', '\x1b[1;3D', '\x1bb'], () => this.moveLeft(lastWord(this.before))],
        [['\x1b[1;5C', '\x1b[1;3C', '\x1bf'], () => this.moveRight(firstWord(this.after))],
        [['\x1b[H', '\x01'], () => this.moveLeft(this.before)],
        [['\x1b[F', '\x05'], () => this.moveRight(this.after)],
        [['\x7f'], () => this.cutLeft(lastCharacter(this.before))],
        [['\x1b[3~', '\x04'], () => this.cutRight(firstCharacter(this.after))],
        [['\x17', '\x08', '\x1b\x7f'], () => this.cutLeft(lastWord(this.before))],
        [['\x1bd', '\x1b[3;5~'], () => this.cutRight(firstWord(this.after))],
        [['\x15'], () => this.cutLeft(this.before)],
        [['\x0b'], () => this.cutRight(this.after)],
        [['\x1b[A', '\x10'], () => this.recall(this.recalled + 1)],
        [['\x1b[B', '\x0e'], () => this.recall(this.recalled - 1)],
      ] as const
    ).flatMap(([sequences, action]) => sequences.map((sequence) => [sequence, action] as const)),
  );

  /** `history` is oldest first. */
  constructor(public history: readonly string[] = []) {}

  get text(): string {
    return this.before + this.after;
  }

  set text(text: string) {
    this.before = text;
    this.after = '';
  }

  /** Acts on a key. A control key that means nothing here is dropped. */
  press(key: string): void {
    const action = this.keys.get(key);
    if (action) action();
    else if (!/\p{Cc}/u.test(key)) this.before += key;
  }

  /** Gives the line, and starts an empty one. */
  take(): string {
    const { text } = this;
    this.text = '';
    this.recalled = 0;
    return text;
  }

  remember(line: string): void {
    if (line.trim() === '' || line === this.history.at(-1)) return;
    this.history = [...this.history, line].slice(-HISTORY_LENGTH);
  }

  private recall(steps: number): void {
    if (steps < 0 || steps > this.history.length) return;
    if (this.recalled === 0) this.draft = this.text;
    this.recalled = steps;
    this.text = this.history[this.history.length - steps] ?? this.draft;
  }

  private moveLeft(over: string): void {
    this.after = this.cutLeft(over) + this.after;
  }

  private moveRight(over: string): void {
    this.before += this.cutRight(over);
  }

  private cutLeft(end: string): string {
    this.before = this.before.slice(0, this.before.length - end.length);
    return end;
  }

  private cutRight(start: string): string {
    this.after = this.after.slice(start.length);
    return start;
  }
}

/** Splits what a terminal sends into keys. Pasted text has no keys but Enter, and its tabs are spaces. */
export function splitKeys(data: string): string[] {
  const pasted = /^\x1b\[200~(.*)\x1b\[201~$/s.exec(data)?.[1];
  const typed = pasted?.replaceAll('\t', ' ').replace(/(?!\r)\p{Cc}/gu, '') ?? data;
  return typed.match(/\x1b(?:\[[\d;]*.|O.|.)?|\p{Cc}|\P{Cc}+/gsu) ?? [];
}

function firstCharacter(text: string): string {
  return graphemes.segment(text).containing(0)?.segment ?? '';
}

function lastCharacter(text: string): string {
  return graphemes.segment(text).containing(text.length - 1)?.segment ?? '';
}

function firstWord(text: string): string {
  return /^\s*\S*/.exec(text)?.[0] ?? '';
}

function lastWord(text: string): string {
  return text.slice(text.trimEnd().search(/(?<!\S)\S*$/));
}
