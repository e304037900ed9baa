import type { PastCommand } from '../../client/index.ts';
import { remember, remembered } from '../preferences.ts';
import { shellLineIn } from '../shell/undo-step.ts';

/** More than the undo history holds of a repository in everyday use. */
const MOST_KEPT = 300;

/** An entry of the undo history, as it is shown. It has a label, a line, or both. */
export interface Told {
  /** Plain words. */
  readonly label?: string | undefined;
  /** The line that was shown or typed when it ran. */
  readonly line?: string | undefined;
}

type Past = readonly PastCommand[] | undefined;
type Note = Told & { readonly time: number };

/**
 * The lines behind the entries of a repository's undo history. The history's own name for a typed call, such as
 * `line stage`, is no git line, so the real ones are kept here, where other tabs and later visits find them.
 */
export class PastLines {
  /** For a browser that refuses to keep them. */
  private readonly own = new Map<number, Told>();
  private stored: { readonly text: string | undefined; readonly notes: readonly Note[] } | undefined;

  /** `repository` names it among all stores. A store in memory has no such name. */
  constructor(private readonly repository: () => string | undefined) {}

  /** Notes what made the newest entry, if that is new. Without `told`, it was a line of git, which its label spells. */
  note(before: Past, after: Past, told?: Told): void {
    const entry = after?.[0];
    if (entry === undefined || before?.some(({ time }) => time === entry.time)) return;
    if (this.find(entry) !== undefined || shellLineIn(entry.label) !== undefined) return;
    // A URL may hold a password.
    const line = (told?.line ?? `git ${entry.label}`).replace(/(:\/\/)[^/\s]*@/g, '$1');
    const note = { time: entry.time, label: told?.label, line };
    this.own.set(entry.time, note);
    const repository = this.repository();
    if (repository === undefined) return;
    remember(`past:${repository}`, JSON.stringify([note, ...this.notes()].slice(0, MOST_KEPT)));
  }

  describe(entry: PastCommand): Told {
    const line = shellLineIn(entry.label);
    if (line !== undefined) return { line };
    return this.find(entry) ?? { label: inPlainWords(entry.label) };
  }

  private find({ time }: PastCommand): Told | undefined {
    return this.own.get(time) ?? this.notes().find((note) => note.time === time);
  }

  private notes(): readonly Note[] {
    const repository = this.repository();
    const text = repository === undefined ? undefined : remembered(`past:${repository}`);
    if (this.stored === undefined || this.stored.text !== text) this.stored = { text, notes: parse(text) };
    return this.stored.notes;
  }
}

/** Commit messages and paths must not outlast their repository. */
export function forgetPastLines(repository: string): void {
  remember(`past:${repository}`, '[]');
}

function parse(text = '[]'): Note[] {
  try {
    return (JSON.parse(text) as Note[]).filter(({ line }) => typeof line === 'string');
  } catch {
    return [];
  }
}

/** `Pull (rebase)` for `pull rebase`. */
function inPlainWords(label: string): string {
  const [first = '', ...others] = label.split(' ');
  const name = first.charAt(0).toUpperCase() + first.slice(1);
  return others.length === 0 ? name : `${name} (${others.join(' ')})`;
}
