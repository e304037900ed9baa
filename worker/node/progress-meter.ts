import type { Progress } from '../repository/invocation.ts';

const REDRAW_MS = 100;

/** Whether a line wants progress: its last word on the matter, or else whether a person would see it. */
export function wantsProgress(argv: readonly string[], onTerminal: boolean): boolean {
  const options = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const explicit = options.findLast((word) => word === '--progress' || word === '--no-progress');
  if (explicit !== undefined) return explicit === '--progress';
  return onTerminal && !options.some((word) => /^(--quiet$|-[a-zA-Z]*q)/.test(word));
}

/** Draws progress as git does: one line a phase, rewritten in place. */
export class ProgressMeter {
  private current: { progress: Progress; startedAt: number; drawnAt: number | undefined } | undefined;

  constructor(
    private readonly write: (text: string) => void,
    /** Work on files is shown only once it has taken this long. */
    private readonly delayMs: number,
  ) {}

  update(progress: Progress): void {
    const now = performance.now();
    if (this.current?.progress.phase !== progress.phase) this.finish();
    const current = (this.current ??= { progress, startedAt: now, drawnAt: undefined });
    current.progress = progress;
    if (progress.unit === 'files' && now - current.startedAt < this.delayMs) return;
    if (current.drawnAt !== undefined && now - current.drawnAt < REDRAW_MS) return;
    current.drawnAt = now;
    this.write(`${describe(progress)}\r`);
  }

  /** Ends the line, so that something else can be printed. */
  finish(): void {
    const { progress, drawnAt } = this.current ?? {};
    this.current = undefined;
    if (progress === undefined || drawnAt === undefined) return;
    const isDone = progress.loaded >= (progress.total ?? 0);
    this.write(`${describe(progress)}${isDone ? ', done.' : ''}\n`);
  }
}

function describe({ phase, loaded, total, unit, bytes }: Progress): string {
  const amount = (count: number): string => (unit === 'bytes' ? inBinaryUnits(count) : String(count));
  if (!total) return `${phase}: ${amount(loaded)}`;
  const percent = String(Math.floor((100 * loaded) / total)).padStart(3);
  const received = bytes === undefined ? '' : `, ${inBinaryUnits(bytes)}`;
  return `${phase}: ${percent}% (${amount(loaded)}/${amount(total)})${received}`;
}

function inBinaryUnits(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return power === 0 ? `${bytes} bytes` : `${(bytes / 1024 ** power).toFixed(2)} ${'KMG'[power - 1]}iB`;
}
