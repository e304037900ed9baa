import { html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { LoggedCommit } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { icon } from '../design/icons.ts';
import { Unsent } from '../session/unsent.ts';
import { counted, shortId, visibleLine } from '../text.ts';
import { WorkPanel } from '../work/work-panel.ts';
import { panelStyles } from '../workbench/panel.ts';
import { failure, noticeStyles, waiting } from './notices.ts';
import { Reading } from './reading.ts';
import { foreseeRebase, type Verdict } from './rebase-forecast.ts';
import {
  flawOf,
  groupsOf,
  keptSteps,
  moved,
  newMessageOf,
  resumed,
  STEP_ACTIONS,
  stepsOf,
  type KeptStep,
  type PlannedStep,
  type StepAction,
} from './rebase-plan.ts';
import { isSameHead, readRebaseRange, rebaseAction, type RebaseRange } from './rebase-range.ts';
import { rebaseStyles } from './rebase-styles.ts';

/** How long the list must rest before it is tried. */
const PAUSE_MS = 200;
const MOVED: Verdict = {
  signal: 'stop',
  text: 'HEAD has moved since these commits were listed. Cancel, and open the list again: your choices are kept.',
};

/** An interactive rebase as a list to reorder, beside what would come of it. It sends `close` when it is done with. */
class RebaseEditor extends WorkPanel {
  static override styles = [panelStyles, noticeStyles, rebaseStyles];
  static override properties: PropertyDeclarations = {
    edited: { state: true },
    dragged: { state: true },
    announcement: { state: true },
  };
  /** The commit that it was opened from. */
  declare commit: LoggedCommit;
  declare private edited: readonly PlannedStep[] | undefined;
  /** The id of the commit that is being dragged. */
  declare private dragged: string | undefined;
  declare private announcement: string | undefined;

  private readonly range = new Reading<RebaseRange>(this);
  private readonly verdict = new Reading<Verdict | undefined>(this);
  /** Whether the list started from one that was left, or whose rebase was aborted or undone. */
  private isResumed = false;

  override willUpdate(): void {
    const { repo } = this.work;
    this.range.request(this.commit.oid, (signal) => readRebaseRange(repo, this.commit, signal));
    const range = this.range.value;
    if (range === undefined || this.dragged) return;
    if (this.edited === undefined) {
      const left = resumed(range.plan, this.unsent.read() ?? []);
      this.isResumed = left !== undefined;
      this.edited = left ?? range.plan;
    }
    const { plan } = this;
    this.verdict.request(JSON.stringify(stepsOf(plan)), async (signal) => {
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      return signal.aborted ? undefined : foreseeRebase(repo, range, plan, signal);
    });
  }

  override firstUpdated(): void {
    this.renderRoot.querySelector('h2')?.focus();
  }

  override render(): TemplateResult {
    const { value: range, problem, retry } = this.range;
    const head = range?.head ?? this.session.snapshot?.head;
    return html`
      <div class="bar">
        <h2 class="grow clip" tabindex="-1">Interactive rebase of ${visibleLine(head?.branch ?? 'HEAD')}</h2>
        ${range ? this.startButton(range) : nothing}
        <button class="button" @click=${this.cancel}>Cancel</button>
      </div>
      ${problem ? failure(problem, retry) : nothing}
      ${range || problem ? nothing : waiting('Listing the commits…')}
      ${range ? html`<div class="split">${this.steps(range)} ${this.result(range)}</div>` : nothing}
      <p class="unseen" role="status">${this.announcement}</p>
    `;
  }

  private get plan(): readonly PlannedStep[] {
    return this.edited ?? this.range.value?.plan ?? [];
  }

  private get unsent(): Unsent<KeptStep[]> {
    return new Unsent(this.session, 'rebase');
  }

  private edit(plan: readonly PlannedStep[]): void {
    this.edited = plan;
    this.unsent.write(keptSteps(plan));
  }

  private verdictOn(range: RebaseRange): Verdict | undefined {
    return this.work.isBusy || isSameHead(this.session.snapshot?.head, range.head)
      ? this.verdict.value
      : MOVED;
  }

  private startButton(range: RebaseRange): TemplateResult {
    const disabled = this.work.isBusy || flawOf(this.plan) !== undefined || this.verdictOn(range) === MOVED;
    const after = ({ ended }: { ended: string }): unknown =>
      (ended === 'done' || ended === 'conflicts') && this.close();
    return this.work.button(
      { ...rebaseAction(range, this.plan), after },
      { class: 'button primary', disabled },
    );
  }

  private steps({ merges }: RebaseRange): TemplateResult {
    const { plan } = this;
    const messages = new Map(groupsOf(plan).map((group) => [group[0], newMessageOf(group)]));
    return html`
      <div class="steps">
        <p class="soft" id="how">
          The oldest commit is first. Drag a handle to reorder, or press the arrow keys on it.
        </p>
        ${this.isResumed ? html`<p class="verdict caution">The list is as you left it. Cancel throws your choices away.</p>` : nothing}
        ${merges > 0 ? html`<p class="verdict caution">The history becomes one line: this leaves out ${counted(merges, 'merge')}.</p>` : nothing}
        ${plan.length === 0 ? html`<p>The branch has no commits of its own here. It would just move to this one.</p>` : nothing}
        <ol aria-label="Steps">
          ${repeat(
            plan,
            ({ commit }) => commit.oid,
            (step, at) => this.step(step, at, messages.get(step)),
          )}
        </ol>
      </div>
    `;
  }

  private step(step: PlannedStep, at: number, message: string | undefined): TemplateResult {
    const { commit, action } = step;
    const subject = visibleLine(commit.subject);
    const change = (changes: Partial<PlannedStep>): void =>
      this.edit(this.plan.with(at, { ...step, ...changes }));
    const valueOf = ({ target }: Event): string => (target as HTMLInputElement).value;
    const option = (name: string): TemplateResult =>
      html`<option .selected=${name === action}>${name}</option>`;
    const messageBox = html`<textarea
      aria-label="New message for ${subject}"
      rows=${Math.min(Math.max((message ?? '').split('\n').length, 2), 8)}
      .value=${live(message ?? '')}
      @input=${(event: Event) => change({ typed: valueOf(event) })}
    ></textarea>`;
    return html`
      <li class="step ${action} ${commit.oid === this.dragged ? 'dragged' : ''}">
        <button
          class="handle"
          aria-label="Move ${subject}"
          aria-describedby="how"
          @pointerdown=${(event: PointerEvent) => this.drag(event, commit.oid)}
          @keydown=${(event: KeyboardEvent) => this.moveByKey(event, at)}
        >
          ${icon('grip')}
        </button>
        <select
          aria-label="Action for ${subject}"
          title=${STEP_ACTIONS[action]}
          @change=${(event: Event) => change({ action: valueOf(event) as StepAction })}
        >
          ${Object.keys(STEP_ACTIONS).map(option)}
        </select>
        <span class="clip" title=${subject}>${subject}</span>
        <code class="soft">${shortId(commit.oid)}</code>
        ${action === 'pick' ? nothing : html`<span class="meaning soft">${STEP_ACTIONS[action]}</span>`}
        ${message === undefined ? nothing : messageBox}
      </li>
    `;
  }

  private result(range: RebaseRange): TemplateResult {
    const verdict = this.verdictOn(range);
    const { base } = range;
    const commits = groupsOf(this.plan).map((group) => {
      const subject = newMessageOf(group)?.trim().split('\n')[0] ?? group[0].commit.subject;
      return html`<li>
        <span class="clip">${visibleLine(subject)}</span>
        ${group.length > 1 ? html`<span class="soft">from ${group.length} commits</span>` : nothing}
      </li>`;
    });
    return html`
      <div class="result" role="group" aria-label="Preview of the rebase" tabindex="0">
        <h3 class="caption">Preview</h3>
        <p class="verdict ${verdict?.signal}" role="status">
          ${visibleLine(verdict?.text ?? 'Trying it out…')}
        </p>
        <ol>
          ${base ? html`<li class="base"><span class="clip">${visibleLine(base.subject)}</span><span class="soft">the base</span></li>` : nothing}
          ${commits}
        </ol>
      </div>
    `;
  }

  private async move(from: number, to: number): Promise<void> {
    const { plan } = this;
    if (to < 0 || to >= plan.length || to === from) return;
    this.edit(moved(plan, from, to));
    this.announcement = `Moved to place ${to + 1} of ${plan.length}`;
    await this.updateComplete;
    this.renderRoot.querySelectorAll<HTMLElement>('.handle')[to]?.focus();
  }

  private moveByKey(event: KeyboardEvent, at: number): void {
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: this.plan.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    void this.move(at, to);
  }

  /** The window is listened to, as an element that is moved in the page loses the pointer. */
  private drag(start: PointerEvent, oid: string): void {
    if (start.button !== 0) return;
    const dragging = new AbortController();
    const follow = ({ clientY }: PointerEvent): void => {
      const others = [...this.renderRoot.querySelectorAll('.step:not(.dragged)')];
      const above = others
        .map((it) => it.getBoundingClientRect())
        .filter(({ top, height }) => top + height / 2 < clientY);
      void this.move(
        this.plan.findIndex(({ commit }) => commit.oid === oid),
        above.length,
      );
    };
    const drop = (): void => {
      dragging.abort();
      this.dragged = undefined;
    };
    this.dragged = oid;
    addEventListener('pointermove', follow, { signal: dragging.signal });
    for (const type of ['pointerup', 'pointercancel'])
      addEventListener(type, drop, { signal: dragging.signal });
  }

  private cancel(): void {
    const range = this.range.value;
    if (range && this.verdictOn(range) !== MOVED) this.unsent.write(undefined);
    this.close();
  }

  private close(): void {
    this.dispatchEvent(new Event('close'));
  }
}

define('switchyard-rebase', RebaseEditor);
