import type { Terminal } from '@xterm/xterm';

/** Long output is handed over in pieces, between which xterm lets the page draw. */
const PIECE = 16 * 1024;

/** Writes to xterm in order, and keeps one line at the end that can be drawn over. */
export class Screen {
  private writing: Promise<void> = Promise.resolve();
  /** The line that is waiting to be drawn, if nothing was written after it. */
  private waiting: { before: string; after: string } | undefined;
  /** The text that is waiting to be sent, if nothing else was asked for after it. */
  private unsent: { text: string } | undefined;
  private backlog = 0;

  constructor(private readonly terminal: Terminal) {}

  write(text: string): void {
    this.waiting = undefined;
    this.backlog += text.length;
    if (this.unsent) return void (this.unsent.text += text);
    const unsent = { text };
    this.inTurn(async () => {
      if (this.unsent === unsent) this.unsent = undefined;
      for (let at = 0; at < unsent.text.length; at += PIECE)
        await this.send(unsent.text.slice(at, at + PIECE));
      this.backlog -= unsent.text.length;
    });
    this.unsent = unsent;
  }

  /** Resolves once little is left to show, so that the screen stops soon after its writer does. */
  async drained(): Promise<void> {
    if (this.backlog > PIECE) await this.writing;
  }

  /** Replaces the last line, however many rows it takes. The cursor is left between the two parts. */
  drawLine(before: string, after = ''): void {
    if (this.waiting) return void Object.assign(this.waiting, { before, after });
    const line = (this.waiting = { before, after });
    this.inTurn(async () => {
      if (this.waiting === line) this.waiting = undefined;
      await this.send(`${'\x1b[A'.repeat(this.rowsAboveCursor())}\r\x1b[J${line.before}`);
      // After a full row the cursor stays on it, until something more is written.
      const wrap = this.terminal.buffer.active.cursorX >= this.terminal.cols ? ' \r' : '';
      if (wrap || line.after) await this.send(`${wrap}\x1b7${line.after}\x1b8`);
    });
  }

  /** Starts a new line, unless the cursor is at the start of one. */
  endLine(): void {
    this.waiting = undefined;
    this.inTurn(async () => void (this.terminal.buffer.active.cursorX > 0 && (await this.send('\n'))));
  }

  clear(): void {
    this.write('\x1b[H\x1b[2J\x1b[3J');
  }

  private rowsAboveCursor(): number {
    const buffer = this.terminal.buffer.active;
    let rows = 0;
    while (buffer.getLine(buffer.baseY + buffer.cursorY - rows)?.isWrapped) rows++;
    return rows;
  }

  private inTurn(step: () => Promise<void>): void {
    this.unsent = undefined;
    this.writing = this.writing.then(step);
  }

  private send(text: string): Promise<void> {
    return new Promise((resolve) => this.terminal.write(text, resolve));
  }
}
