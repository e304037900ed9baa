import type { Typed } from '../conflicts/ways-on.ts';
import { remember, remembered } from '../preferences.ts';
import type { Session } from '../session/session.ts';

/** A message for a new commit, for the last one, or for one that git has prepared a message for. */
export type Purpose = 'new' | 'amend' | 'prepared';

interface Stored {
  /** The commit that is being amended. Amending ends when HEAD moves. */
  amending?: string;
  /** Each text counts only while `originOf` gives the same for it. */
  texts?: Partial<Record<Purpose, { origin: string; text: string }>>;
}

const unsaved = new WeakMap<Session, Map<string, string>>();

/** The unsent commit messages of a repository. They outlast a reload if its store does. */
export class Drafts {
  private readonly key: `message:${string}`;
  private readonly head: string | undefined;
  private readonly inMemory: Map<string, string>;

  constructor(private readonly session: Session) {
    this.key = `message:${session.git.name}:${session.snapshot?.top}`;
    this.head = session.snapshot?.head.oid;
    this.inMemory = unsaved.get(session) ?? new Map<string, string>();
    unsaved.set(session, this.inMemory);
  }

  get isAmending(): boolean {
    const { amending } = this.read();
    return amending !== undefined && amending === this.head;
  }

  set isAmending(isOn: boolean) {
    this.write({ ...this.read(), amending: isOn ? this.head : undefined });
  }

  /** What was typed over the last commit's message, while that commit is being amended. */
  get amendment(): string | undefined {
    const draft = this.read().texts?.amend;
    const isCurrent = this.isAmending && String(draft?.origin).startsWith(this.originOf('amend', ''));
    return isCurrent ? String(draft?.text) : undefined;
  }

  /** What was typed over the message `from`, or else that message. */
  text(purpose: Purpose, from: string): string {
    const draft = this.read().texts?.[purpose];
    return draft?.origin === this.originOf(purpose, from) ? String(draft.text) : from;
  }

  /** Without a text, the draft is forgotten. */
  keep(purpose: Purpose, from: string, text?: string): void {
    const stored = this.read();
    const origin = this.originOf(purpose, from);
    this.write({
      ...stored,
      texts: { ...stored.texts, [purpose]: text === undefined ? undefined : { origin, text } },
    });
  }

  /** A later merge may be given the same prepared message, and must not get this one's text. */
  private originOf(purpose: Purpose, from: string): string {
    return purpose === 'new' ? '' : `${this.head} ${from}`;
  }

  private read(): Stored {
    try {
      return (JSON.parse(this.inMemory.get(this.key) ?? remembered(this.key) ?? '{}') as Stored | null) ?? {};
    } catch {
      return {};
    }
  }

  private write(stored: Stored): void {
    const json = JSON.stringify(stored);
    if (this.session.git.storage !== 'memory') remember(this.key, json);
    // What the browser has kept is read from there, so that tabs share it.
    if (remembered(this.key) === json) this.inMemory.delete(this.key);
    else this.inMemory.set(this.key, json);
  }
}

/** The commit box's texts, each read when it is asked for. */
export function typedIn(session: Session): Typed {
  return {
    over: (prepared) => new Drafts(session).text('prepared', prepared),
    amendment: () => new Drafts(session).amendment,
  };
}
