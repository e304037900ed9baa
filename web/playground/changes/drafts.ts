import type { Typed } from '../conflicts/ways-on.ts';
import type { Session } from '../session/session.ts';
import { Unsent } from '../session/unsent.ts';

/** So many commits can be undone, and give their message back. */
const MOST_SENT = 20;

/** A message for a new commit, for the last one, or for one that git has prepared a message for. */
export type Purpose = 'new' | 'amend' | 'prepared';

interface Draft {
  /** The text counts only while `originOf` gives the same for it. */
  origin: string;
  text: string;
}

/** A message that has gone into a commit. */
interface Sent extends Draft {
  purpose: Purpose;
  /** HEAD before the commit. */
  head: string | undefined;
  /** The time of the commit's entry in the undo history. */
  time: number;
  isUndone: boolean;
}

interface Stored {
  /** The commit that is being amended. Amending ends when HEAD moves. */
  amending?: string;
  texts?: Partial<Record<Purpose, Draft>>;
  /** Newest first. */
  sent?: Sent[];
}

/** The unsent commit messages of a repository. They outlast a reload if its store does. */
export class Drafts {
  private readonly unsent: Unsent<Stored>;
  private readonly head: string | undefined;

  constructor(private readonly session: Session) {
    this.unsent = new Unsent(session, 'message');
    this.head = session.snapshot?.head.oid;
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

  /** Empties the box of a message that the newest entry of the undo history has committed. */
  markSent(purpose: Purpose, from: string, text: string): void {
    this.isAmending = false;
    // What was typed meanwhile is for the next commit.
    if (this.text(purpose, from) === text) this.keep(purpose, from);
    const time = this.session.past[0]?.time;
    if (time === undefined) return;
    const stored = this.read();
    const sent = {
      purpose,
      origin: this.originOf(purpose, from),
      text,
      head: this.head,
      time,
      isUndone: false,
    };
    this.write({ ...stored, sent: [sent, ...(stored.sent ?? [])].slice(0, MOST_SENT) });
  }

  /** Gives back the message of a commit that was undone, and takes it again at a redo. Other typing stays. */
  followUndo(): void {
    const stored = this.read();
    const { sent = [], texts = {} } = stored;
    const stateOf = ({ time }: Sent): string | undefined =>
      this.session.past.find((it) => it.time === time)?.state;
    const turned = sent.filter((it) => stateOf(it) === (it.isUndone ? 'done' : 'undone'));
    if (turned.length === 0) return;
    for (const message of turned) {
      const { purpose, origin } = message;
      const draft = texts[purpose];
      message.isUndone = !message.isUndone;
      const isTyped =
        draft?.origin === origin && draft.text !== '' && !sent.some((it) => it.text === draft.text);
      if (isTyped) continue;
      // The oldest commit that can be redone is the next to be made.
      const next = sent.findLast((it) => it.purpose === purpose && stateOf(it) === 'undone');
      texts[purpose] = next && { origin: next.origin, text: next.text };
      if (purpose === 'amend') stored.amending = next?.head;
    }
    this.write({ ...stored, texts });
  }

  /** A later merge may be given the same prepared message, and must not get this one's text. */
  private originOf(purpose: Purpose, from: string): string {
    return purpose === 'new' ? '' : `${this.head} ${from}`;
  }

  private read(): Stored {
    return this.unsent.read() ?? {};
  }

  private write(stored: Stored): void {
    this.unsent.write(stored);
  }
}

/** The commit box's texts, each read when it is asked for. */
export function typedIn(session: Session): Typed {
  return {
    over: (prepared) => new Drafts(session).text('prepared', prepared),
    amendment: () => new Drafts(session).amendment,
  };
}
