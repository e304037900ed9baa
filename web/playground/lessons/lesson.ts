export const PANELS = ['status', 'graph', 'trees', 'editor', 'terminal'] as const;
export type PanelName = (typeof PANELS)[number];

/** A lesson file, as lesson.schema.json describes it. */
export interface Lesson {
  readonly id: string;
  readonly title: string;
  readonly summary?: string;
  readonly intro?: string;
  readonly panels?: readonly PanelName[];
  /** False leaves out the picture of the graph that the solution leads to. */
  readonly goalGraph?: boolean;
  /** Shell lines, run in an empty directory. */
  readonly setup: readonly string[];
  /** Names for commits, each a revision that is resolved when the set-up ends. Checks write them as `$name`. */
  readonly marks?: Readonly<Record<string, string>>;
  readonly steps: readonly Step[];
  readonly goal: readonly Aim[];
  readonly success?: string;
  /** One way to the goal, as shell lines. */
  readonly solution?: readonly string[];
  /** The directory that the checks look at. By default `/project`. */
  readonly repository?: string;
  /** The directory of the lesson's remote. By default that of `origin`. */
  readonly remote?: string;
  readonly teammate?: Teammate;
  readonly questions?: readonly Question[];
  readonly wrongTurns?: readonly WrongTurn[];
  readonly replies?: readonly Reply[];
}

/** Someone else who works on the lesson's remote. */
export interface Teammate {
  readonly name: string;
  readonly pushes: readonly Push[];
}

export interface Push {
  /** The number of the step, from 1, that must be ticked off first. Without one, it happens at the start. */
  readonly afterStep?: number;
  /** Shell lines, run in a fresh clone of the remote. */
  readonly lines: readonly string[];
  /** What the teammate tells the learner. */
  readonly message: string;
  /** More names for commits, resolved in that clone when the lines have run. */
  readonly marks?: Readonly<Record<string, string>>;
}

/** Something to find out. It has either `commit` or `accept`. */
export interface Question {
  readonly id: string;
  readonly text: string;
  /** Any name of this commit is right. */
  readonly commit?: string;
  /** Each of these is right, whatever its case and spacing. */
  readonly accept?: readonly string[];
}

/** A mistake that learners make, and the way out of it. */
export interface WrongTurn {
  readonly id: string;
  /** The hint is shown for as long as all of these hold. */
  readonly when: readonly Check[];
  readonly hint: string;
  /** The lines that the button runs. Without them, it starts the lesson again. */
  readonly back?: readonly string[];
  /** For the checker: lines that take this turn. */
  readonly lines: readonly string[];
  /** For the checker: how many lines of the solution come before `lines`. */
  readonly after?: number;
  /** For the checker: the lines from `back` to the goal. By default the rest of the solution. */
  readonly finish?: readonly string[];
}

/** What to tell a line of the solution, or of a wrong turn, that asks for something. */
export interface Reply {
  readonly to: string;
  /** The text to save, for each time that the editor opens. */
  readonly editor?: readonly string[];
  /** The answer to each prompt. */
  readonly input?: readonly string[];
}

export interface Step {
  readonly text: string;
  readonly hints?: readonly string[];
  /** The step is ticked off once all of these have held. */
  readonly done?: readonly Check[];
  /** For a step that changes nothing: it is also ticked off by a line that starts like this. */
  readonly ran?: string;
}

/** A part of the goal. */
export interface Aim {
  readonly text: string;
  readonly checks: readonly Check[];
}

/** A statement about the repository. With `not`, its opposite. */
export type Check = { readonly not?: boolean } & (
  | { readonly check: 'on-branch'; readonly branch?: string }
  | { readonly check: 'detached' }
  | { readonly check: 'same-commit'; readonly revision: string; readonly as: string }
  | { readonly check: 'contains'; readonly revision: string; readonly commit: string }
  | { readonly check: 'kept'; readonly commit: string }
  | {
      readonly check: 'commits';
      readonly revision: string;
      readonly since?: string;
      readonly atLeast: number;
      readonly atMost?: number;
      readonly merges?: boolean;
      readonly message?: string;
      readonly path?: string;
    }
  | { readonly check: 'upstream'; readonly branch: string; readonly is: string }
  | { readonly check: 'visited'; readonly commit: string }
  | { readonly check: 'committed-while-detached' }
  | {
      readonly check: 'file';
      readonly path: string;
      readonly in?: string;
      readonly contains?: string;
      readonly equals?: string;
    }
  | { readonly check: 'hidden'; readonly path: string }
  | { readonly check: 'clean'; readonly path?: string }
  | { readonly check: 'conflicted'; readonly path?: string }
  | { readonly check: 'repository' }
  | { readonly check: 'staged'; readonly path?: string }
  | { readonly check: 'modified'; readonly path?: string }
  | { readonly check: 'untracked'; readonly path?: string }
  | { readonly check: 'ignored'; readonly path: string }
  | { readonly check: 'conflict-markers'; readonly path: string; readonly in?: string }
  | { readonly check: 'in-progress'; readonly operation?: Operation }
  | { readonly check: 'stashes'; readonly atLeast: number; readonly atMost?: number }
  | { readonly check: 'config'; readonly key: string; readonly equals?: string }
  | { readonly check: 'exists'; readonly revision: string }
  | { readonly check: 'annotated'; readonly tag: string }
  | {
      readonly check: 'commit';
      readonly revision: string;
      readonly message?: string;
      readonly author?: string;
      readonly parents?: number;
      readonly changes?: readonly string[];
    }
  | {
      readonly check: 'subjects';
      readonly revision: string;
      readonly since?: string;
      readonly are: readonly string[];
    }
  | { readonly check: 'same-files'; readonly revision: string; readonly as: string }
  | {
      readonly check: 'has-change';
      readonly revision: string;
      readonly since?: string;
      readonly commit: string;
    }
  | { readonly check: 'reflog'; readonly contains: string }
  | { readonly check: 'bisected'; readonly commit: string }
  | {
      readonly check: 'ran';
      readonly command: string;
      readonly with?: readonly string[];
      readonly fails?: boolean;
    }
  | { readonly check: 'step'; readonly number: number }
  | { readonly check: 'answered'; readonly question: string }
  | { readonly check: 'teammate-pushed'; readonly times?: number }
  | { readonly check: 'any'; readonly of: readonly Check[] }
  | { readonly check: 'all'; readonly of: readonly Check[] }
);

export type Operation = 'merge' | 'rebase' | 'cherry-pick' | 'revert' | 'bisect';

/** The checks of one kind, or of several. */
export type CheckOf<Kind extends Check['check']> = Extract<Check, { readonly check: Kind }>;
