import { remember, remembered } from '../preferences.ts';
import type { Session } from './session.ts';

/** The commit box, git's editor, and the list of an interactive rebase. */
const KINDS = ['message', 'edit', 'rebase'] as const;
type Kind = (typeof KINDS)[number];

const unsaved = new WeakMap<Session, Map<string, string>>();

/** Something that was typed for a repository, and that git does not have yet. It outlasts a reload if the store does. */
export class Unsent<T> {
  private readonly key: `${Kind}:${string}`;
  private readonly inMemory: Map<string, string>;

  constructor(
    private readonly session: Session,
    kind: Kind,
  ) {
    this.key = `${kind}:${session.git.name}:${session.snapshot?.top}`;
    this.inMemory = unsaved.get(session) ?? new Map<string, string>();
    unsaved.set(session, this.inMemory);
  }

  read(): T | undefined {
    try {
      return (
        (JSON.parse(this.inMemory.get(this.key) ?? remembered(this.key) ?? 'null') as T | null) ?? undefined
      );
    } catch {
      return undefined;
    }
  }

  write(value: T | undefined): void {
    const json = JSON.stringify(value ?? null);
    if (this.session.git.storage !== 'memory') remember(this.key, json);
    // What the browser has kept is read from there, so that tabs share it.
    if (remembered(this.key) === json) this.inMemory.delete(this.key);
    else this.inMemory.set(this.key, json);
  }
}

/** What was typed must not outlast its repository, or turn up in the next one of that name. */
export function forgetUnsent(repository: string): void {
  for (const kind of KINDS) remember(`${kind}:${repository}`, 'null');
}
