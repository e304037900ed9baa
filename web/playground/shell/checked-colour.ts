/**
 * Takes a report as it comes, both with colour and without. A coloured line is passed on once its plain twin is known
 * to hold no escape character. From the first one that does, the plain lines are passed on instead.
 */
export class CheckedColour {
  /** What has come and has not been passed on. Both begin at the same line. */
  private plain = '';
  private coloured = '';
  private isTrusted = true;

  constructor(private readonly write: (text: string, coloured: boolean) => void) {}

  addPlain(text: string): void {
    this.plain += text;
    if (text.includes('\x1b')) this.isTrusted = false;
    this.passOn();
  }

  addColoured(text: string): void {
    if (this.isTrusted) this.coloured += text;
    this.passOn();
  }

  /** Call it when both are whole. */
  end(): void {
    if (this.isTrusted && this.coloured !== '') this.write(this.coloured, true);
  }

  private passOn(): void {
    if (!this.isTrusted) {
      if (this.plain !== '') this.write(this.plain, false);
      this.plain = '';
      return;
    }
    let plainEnd = 0;
    let colouredEnd = 0;
    for (;;) {
      const nextPlain = this.plain.indexOf('\n', plainEnd) + 1;
      const nextColoured = this.coloured.indexOf('\n', colouredEnd) + 1;
      if (nextPlain === 0 || nextColoured === 0) break;
      plainEnd = nextPlain;
      colouredEnd = nextColoured;
    }
    if (colouredEnd > 0) this.write(this.coloured.slice(0, colouredEnd), true);
    this.plain = this.plain.slice(plainEnd);
    this.coloured = this.coloured.slice(colouredEnd);
  }
}
