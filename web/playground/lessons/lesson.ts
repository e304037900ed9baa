export const PANELS = ['status', 'graph', 'trees', 'editor', 'terminal'] as const;
export type PanelName = (typeof PANELS)[number];

/** A lesson file, as lesson.schema.json describes it. */
export interface Lesson {
  readonly id: string;
  readonly title: string;
  readonly summary?: string;
  readonly intro?: string;
  readonly panels?: readonly PanelName[];
  /** Shell lines, run in an empty directory. */
  readonly setup: readonly string[];
  /** Names for commits, each a revision that is resolved when the set-up ends. Checks write them as `$name`. */
  readonly marks?: Readonly<Record<string, string>>;
  readonly steps: readonly Step[];
  readonly goal: readonly Aim[];
  readonly success?: string;
  /** One way to the goal, as shell lines. */
  readonly solution?: readonly string[];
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
);
