import type { CallOptions, Progress, Repo } from '../../client/index.ts';
import { Place } from '../session/place.ts';
import type { Session } from '../session/session.ts';
import {
  failureOf,
  isRemote,
  lineOf,
  needsIdentity,
  type Action,
  type ActionResult,
  type Choice,
  type Failure,
  type Sending,
} from './action.ts';
import { ask } from './dialog.ts';
import { ensureIdentity } from './identity.ts';
import { Listeners } from './listeners.ts';
import { runLines } from './lines.ts';
import { losesWork, prospectOf, prospectStyles, prospectView, type Prospect } from './prospect.ts';
import { mayPush } from './stand-in.ts';

/** How long the pointer or the focus rests on a button before its action is previewed. */
const PAUSE_MS = 250;

export interface RunningAction {
  readonly action: Action;
  progress: Progress | undefined;
  cancel(): void;
}

export interface EndedAction {
  readonly action: Action;
  readonly result: ActionResult;
  readonly warnings: readonly string[];
  readonly waysOut: readonly Choice[];
}

/** Where actions happen. */
export interface Setting {
  readonly session: Session;
  readonly repo: Repo;
  /** Where dialogs are shown. */
  readonly stage: ParentNode;
  /** Whether commits must carry the person's own name. */
  readonly asksForIdentity: boolean;
  onConflicts(): void;
}

/** Previews and runs the actions of one session, and holds what the action bar shows of them. */
export class Actions {
  /** Told of every change here, which includes each step of progress. */
  readonly listeners = new Listeners();
  /** Told when an action begins or ends. */
  readonly runListeners = new Listeners();
  running: readonly RunningAction[] = [];
  /** The action under the pointer or the focus. */
  considered: { readonly action: Action; readonly prospect: Prospect } | undefined;

  /** With the state of the undo history when it ended. */
  private ended: { readonly what: EndedAction; readonly past: string } | undefined;
  private considering = new AbortController();

  constructor(private readonly setting: Setting) {}

  /** The action that ended last, unless the terminal or another tab has run a command since. */
  get last(): EndedAction | undefined {
    return this.ended?.past === this.pastNow() ? this.ended.what : undefined;
  }

  /** Previews an action in the bar, unless another is considered soon. */
  consider(action: Action | undefined): void {
    this.considering.abort();
    const { signal } = (this.considering = new AbortController());
    if (this.considered) {
      this.considered = undefined;
      this.listeners.tell();
    }
    if (action === undefined) return;
    const show = async (): Promise<void> => {
      const prospect = await this.prospect(action, signal);
      if (signal.aborted) return;
      this.considered = { action, prospect };
      this.listeners.tell();
    };
    setTimeout(() => signal.aborted || void show(), PAUSE_MS);
  }

  /** Resolves when the views show the result. It never rejects: the bar shows what went wrong. */
  async run<T>(action: Action<T>): Promise<ActionResult<T>> {
    this.consider(undefined);
    if (this.isUnderWay(action)) return { ended: 'cancelled' };
    const warnings: string[] = [];
    let result: ActionResult<T>;
    try {
      await this.setting.session.edits.whenSaved();
      if (action.mayRun && !(await action.mayRun())) return { ended: 'cancelled' };
      if (!(await this.mayRun(action)) || this.isUnderWay(action)) return { ended: 'cancelled' };
      result = await this.perform(action, warnings);
    } catch (error) {
      result = { ended: 'failed', failure: failureOf(error) };
    }
    const waysOut = result.ended === 'failed' ? (action.waysOut?.(result.failure) ?? []) : [];
    // A preview from while it ran is out of date.
    this.consider(undefined);
    this.ended = { what: { action, result, warnings, waysOut }, past: this.pastNow() };
    this.tell();
    if (result.ended === 'conflicts') this.setting.onConflicts();
    await action.after?.(result);
    return result;
  }

  dismiss(): void {
    this.ended = undefined;
    this.listeners.tell();
  }

  prospect(action: Action, signal?: AbortSignal): Promise<Prospect> {
    return prospectOf(this.setting.session.git, this.setting.repo.dir, action, signal);
  }

  /** Asks about commits that would reach a server under the stand-in name. False calls the push off. */
  mayPush(sending: Sending): Promise<boolean> {
    const { stage, session, repo } = this.setting;
    const run = async (action: Action): Promise<boolean> => (await this.run(action)).ended === 'done';
    return mayPush(stage, new Place(session.git, repo.dir), sending, run);
  }

  /** A second press of Push must not send twice. */
  private isUnderWay(action: Action): boolean {
    return isRemote(action) && this.running.some((it) => lineOf(it.action) === lineOf(action));
  }

  private async mayRun(action: Action): Promise<boolean> {
    const { stage, session, repo, asksForIdentity } = this.setting;
    const sending = await action.sends?.(new Place(session.git, repo.dir));
    if (sending && !(await this.mayPush(sending))) return false;
    if (asksForIdentity && needsIdentity(action) && !(await ensureIdentity(stage, repo))) return false;
    if (action.confirm === undefined) return true;
    if (action.confirm === 'if-head-is-detached' && this.setting.session.snapshot?.head.ref) return true;
    const prospect = await this.prospect(action);
    const isLossy = losesWork(prospect);
    if (action.confirm !== 'always' && !isLossy) return true;
    const answer = await ask(stage, {
      title: `${action.label}?`,
      content: prospectView(action, prospect),
      buttons: [{ label: action.label, kind: isLossy ? 'danger' : 'primary' }],
      styles: prospectStyles,
    });
    return answer !== undefined;
  }

  private async perform<T>(action: Action<T>, warnings: string[]): Promise<ActionResult<T>> {
    const { session } = this.setting;
    const before = session.snapshot;
    const controller = new AbortController();
    const running: RunningAction = { action, progress: undefined, cancel: () => controller.abort() };
    this.running = [...this.running, running];
    this.ended = undefined;
    this.tell();

    const { value, failure } = await this.attempt(action, {
      signal: controller.signal,
      onEdit: action.onEdit ?? (({ text }) => text),
      onWarning: (message, level) => level === 'hint' || warnings.push(message),
      onProgress: (progress) => {
        running.progress = progress;
        this.listeners.tell();
      },
    });
    await session.refresh();
    this.running = this.running.filter((it) => it !== running);

    const after = session.snapshot;
    const newest = after?.past[0];
    const wasStored = newest !== undefined && newest.time !== before?.past[0]?.time;
    session.pastLines.note(before?.past, after?.past, { label: action.label, line: lineOf(action) });
    const hasConflicts = (after?.status?.conflicts.length ?? 0) > 0;
    // A line that stops at a conflict fails, and is stored all the same.
    const isNewConflict = failure !== undefined || before?.status?.conflicts.length === 0;
    if (wasStored && hasConflicts && isNewConflict) return { ended: 'conflicts', value };
    if (failure === undefined) return { ended: 'done', value };
    return controller.signal.aborted ? { ended: 'cancelled' } : { ended: 'failed', failure };
  }

  private async attempt<T>(
    action: Action<T>,
    options: CallOptions,
  ): Promise<{ value?: T; failure?: Failure }> {
    const { session, repo } = this.setting;
    try {
      if (action.call) return { value: await action.call(repo, options, session.git) };
      return { failure: await runLines(session.git, repo.dir, action, options) };
    } catch (error) {
      return { failure: failureOf(error) };
    }
  }

  private pastNow(): string {
    const newest = this.setting.session.snapshot?.past.find(({ state }) => state !== 'undone');
    return String(newest?.time);
  }

  private tell(): void {
    this.listeners.tell();
    this.runListeners.tell();
  }
}
