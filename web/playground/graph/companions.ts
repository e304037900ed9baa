import { css, html, nothing, type PropertyDeclarations, type TemplateResult } from 'lit';
import { icon } from '../design/icons.ts';
import { define } from '../design/define.ts';
import type { Attempt } from '../lessons/attempt.ts';
import type { Lesson } from '../lessons/lesson.ts';
import { visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { mayShowGoal, readGoal, type Goal } from './goal.ts';
import { graphStyles } from './graph-styles.ts';
import { readRemote, titleOf, type Remote } from './remote.ts';
import { remoteAfter } from './remote-future.ts';
import { sketchStyles, sketchView } from './sketch-view.ts';

/** How long the solution waits to be played, so that the first screen has the machine to itself. */
const GOAL_DELAY_MS = 800;

type Name = 'goal' | 'remote';

/** A graph under a heading that opens and closes it. */
interface Drawer {
  readonly name: Name;
  readonly title: string;
  readonly summary: string;
  readonly needsCare: boolean;
  /** Whether it shows what the line that is being typed would do. */
  readonly isPreview?: boolean;
  content(): TemplateResult;
}

const styles = css`
  :host {
    background: var(--wash);
  }
  h3 {
    flex: none;
    font: inherit;
  }
  h3 button {
    display: flex;
    gap: 8px;
    align-items: center;
    width: 100%;
    height: 34px;
    padding: 0 12px;
    border-top: 1px solid var(--rule);
    outline-offset: -2px;
    color: var(--soft);
    font-size: 12.5px;
  }
  h3 .caption {
    flex: none;
    max-width: 45%;
    color: var(--ink);
  }
  h3 .care {
    color: var(--caution);
    font-weight: 700;
  }
  .scroller {
    flex: 0 1 auto;
    padding-bottom: 6px;
  }
`;

/** The graphs that go with the learner's own: the lesson's goal, and the remote. One is open at a time. */
class Companions extends Panel {
  static override styles = [panelStyles, graphStyles, sketchStyles, styles];
  static override properties: PropertyDeclarations = {
    attempt: { attribute: false },
    isRoomy: { attribute: false },
    isText: { attribute: false },
    goal: { state: true },
    remote: { state: true },
    chosen: { state: true },
  };
  declare attempt: Attempt | undefined;
  /** Whether there is room to open a graph that nobody has asked for. */
  declare isRoomy: boolean;
  declare isText: boolean;
  declare private goal: Goal | undefined;
  declare private remote: Remote | undefined;
  declare private chosen: Name | 'none' | undefined;

  /** The lesson whose goal has been asked for. */
  private rehearsed: Lesson | undefined;
  /** The session's undo history when the remote was last read. It is a new list after each change of the store. */
  private readAt: unknown;

  override willUpdate(): void {
    this.followGoal();
    if (this.readAt !== this.session.past) void this.followRemote();
  }

  override updated(): void {
    this.toggleAttribute('open', this.renderRoot.querySelector('.scroller') !== null);
  }

  override render(): TemplateResult {
    const drawers = [this.goalDrawer(), this.remoteDrawer()].filter((it) => it !== undefined);
    const open = this.openAmong(drawers);
    return html`${drawers.map((drawer) => this.drawer(drawer, drawer.name === open))}`;
  }

  private openAmong(drawers: readonly Drawer[]): Name | undefined {
    if (this.chosen === 'none') return undefined;
    const previewed = drawers.find(({ isPreview }) => isPreview);
    if (previewed && this.isRoomy) return previewed.name;
    const chosen = drawers.find(({ name }) => name === this.chosen);
    if (chosen || !this.isRoomy) return chosen?.name;
    return (drawers.find(({ needsCare }) => needsCare) ?? drawers[0])?.name;
  }

  private drawer({ name, title, summary, needsCare, content }: Drawer, isOpen: boolean): TemplateResult {
    return html`
      <h3>
        <button
          aria-expanded=${isOpen}
          title=${summary}
          @click=${() => (this.chosen = isOpen ? 'none' : name)}
        >
          <span class="caption clip">${title}</span>
          <span class="clip grow ${needsCare ? 'care' : ''}" aria-live="polite">${summary}</span>
          ${icon(isOpen ? 'down' : 'up')}
        </button>
      </h3>
      ${isOpen ? html`<div class="scroller" role="group" aria-label="Graph of the ${name}" tabindex="0">${content()}</div>` : nothing}
    `;
  }

  private goalDrawer(): Drawer | undefined {
    const { goal, attempt, isText } = this;
    if (!goal || !attempt || !mayShowGoal(attempt)) return undefined;
    return {
      name: 'goal',
      title: 'Goal',
      summary: attempt.completed ? 'Reached' : 'One way for your graph to end up',
      needsCare: false,
      content: () => sketchView(goal.sketch, goal.rows, { isText, hasIds: false }),
    };
  }

  private remoteDrawer(): Drawer | undefined {
    const { remote, isText } = this;
    if (remote === undefined) return undefined;
    const calm = remote.name === undefined ? 'Not one of your remotes yet' : 'Nothing to fetch';
    const { foresight, snapshot } = this.session;
    const future = foresight?.push && snapshot && remoteAfter(foresight.push, remote, snapshot);
    const { sketch, rows } = future ?? remote;
    return {
      name: 'remote',
      title: visibleLine(`On ${titleOf(remote)}`),
      summary: future?.summary ?? visibleLine(remote.lags.join('; ') || calm),
      needsCare: future?.losesCommits ?? remote.lags.length > 0,
      isPreview: future !== undefined,
      content: () => sketchView(sketch, rows, { isText, hasIds: true }),
    };
  }

  private followGoal(): void {
    const lesson = this.attempt && mayShowGoal(this.attempt) ? this.attempt.lesson : undefined;
    if (lesson === this.rehearsed) return;
    this.rehearsed = lesson;
    this.goal = undefined;
    if (lesson) setTimeout(() => void this.rehearse(lesson), GOAL_DELAY_MS);
  }

  private async rehearse(lesson: Lesson): Promise<void> {
    if (!this.isConnected) this.rehearsed = undefined;
    if (lesson !== this.rehearsed) return;
    // The lesson works without the picture, and the checker tells its author what is wrong with the solution.
    const goal = await readGoal(lesson).catch(() => undefined);
    if (lesson === this.rehearsed) this.goal = goal;
  }

  private async followRemote(): Promise<void> {
    const { git, snapshot, past } = this.session;
    this.readAt = past;
    // Of a remote that cannot be read, a fetch says why.
    const remote = await readRemote(git, snapshot, this.attempt?.remote).catch(() => undefined);
    if (this.readAt !== past) return;
    const labelsIn = (it: Remote): string => JSON.stringify(it.sketch.history.labels);
    const wasPushedTo = remote && this.remote && labelsIn(remote) !== labelsIn(this.remote);
    if (wasPushedTo && this.isRoomy && this.chosen !== 'none') this.chosen = 'remote';
    this.remote = remote;
  }
}

define('switchyard-companions', Companions);
