import { resolvePath } from '../../../primitives/path.ts';
import { encodeText } from '../../../primitives/text.ts';
import type { Cli } from '../../cli.ts';

const CHUNK = 1 << 16;

/** Where diffs and logs go: to stdout in large pieces, or to the file of `--output`, each line behind `--line-prefix`. */
export class DiffOutput {
  private readonly file: string | undefined;
  private readonly prefix: string;
  private pending = '';
  private isAtLineStart = true;

  constructor(
    private readonly cli: Cli,
    {
      output,
      linePrefix = '',
    }: { readonly output?: string | undefined; readonly linePrefix?: string | undefined } = {},
  ) {
    this.prefix = linePrefix;
    this.file = output === undefined ? undefined : resolvePath(cli.invocation.cwd, output);
    if (this.file !== undefined) cli.invocation.volume.writeFile(this.file, new Uint8Array());
  }

  write(text: string): void {
    if (text === '') return;
    const { prefix } = this;
    this.pending += prefix
      ? (this.isAtLineStart ? prefix : '') + text.replace(/\n(?!$)/g, () => `\n${prefix}`)
      : text;
    this.isAtLineStart = text.endsWith('\n');
    if (this.pending.length >= CHUNK) this.flush();
  }

  /** Runs what writes, and lets out what it wrote even if it then fails. */
  during<T>(print: () => T): T {
    try {
      return print();
    } finally {
      this.flush();
    }
  }

  /** The same for what pauses. */
  async duringPauses(print: () => Promise<void>): Promise<void> {
    try {
      await print();
    } finally {
      this.flush();
    }
  }

  private flush(): void {
    if (this.file === undefined) this.cli.write(this.pending);
    else this.cli.invocation.volume.appendFile(this.file, encodeText(this.pending));
    this.pending = '';
  }
}
