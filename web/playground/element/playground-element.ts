import {
  css,
  html,
  LitElement,
  nothing,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
} from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Git } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { loadFonts } from '../design/fonts.ts';
import { THEMES } from '../design/theme.ts';
import type { CommandResult, LessonReport, SwitchyardPlayground } from '../public-types.ts';
import type { CourseProgress } from '../lessons/course-progress.ts';
import { PANELS, type Lesson } from '../lessons/lesson.ts';
import { openScratchStore } from '../session/setup.ts';
import { messageOf } from '../text.ts';
import { VIEWS } from '../work/views.ts';
import '../workbench/placeholder.ts';
import '../workbench/workbench.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { start, type Scenario, type Started } from './scenario.ts';
import { openCourse, SANDBOX, scenarioOf } from './source.ts';

type PlaygroundEvents = Pick<HTMLElementEventMap, Extract<keyof HTMLElementEventMap, `switchyard-${string}`>>;

const PANEL_NAMES = [...PANELS, ...Object.keys(VIEWS)];
const SOURCES = ['lesson', 'src', 'link', 'setup', 'store', 'course'];

/** `<switchyard-playground>`: a lesson, a course or a sandbox, with a store of its own. docs/embedding.md describes it. */
class PlaygroundElement extends LitElement implements SwitchyardPlayground {
  static override styles = css`
    :host {
      display: block;
      height: 640px;
      overflow: hidden;
      border-radius: 14px;
      isolation: isolate;
    }
    :host([hidden]) {
      display: none;
    }
    .course {
      display: grid;
      grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
      height: 100%;
    }
  `;
  static override properties: PropertyDeclarations = {
    lesson: { attribute: false },
    lessonId: { attribute: 'lesson-id', reflect: true },
    ...Object.fromEntries(
      ['src', 'course', 'link', 'setup', 'store', 'panels', 'theme'].map((name) => [name, {}]),
    ),
  };
  declare lesson: Lesson | undefined;
  declare src: string | undefined;
  declare course: string | undefined;
  declare lessonId: string | undefined;
  declare link: string | undefined;
  declare setup: string | undefined;
  declare store: string | undefined;
  declare panels: string | undefined;
  declare theme: string | undefined;

  #started: Started | undefined;
  #course: CourseProgress | undefined;
  /** The course's lesson that is open, or is being opened. */
  #openId: string | undefined;
  #problem: string | undefined;
  /** Openings and closings take turns, as they may be of one store. */
  #turn: Promise<void> = Promise.resolve();
  #isOpen = false;
  #wasReset = false;

  async run(line: string): Promise<CommandResult> {
    await this.updateComplete;
    await this.#turn;
    if (this.#started === undefined) throw new Error(this.#problem ?? 'The playground is not in a page.');
    return this.#started.session.enter(line);
  }

  async reset(): Promise<void> {
    await this.updateComplete;
    await this.#restart(true);
  }

  async check(): Promise<LessonReport[]> {
    const { checkLessons } = await import('../lessons/checker.ts');
    const scenarios = this.course ? (await this.#loadCourse(this.course)).lessons : [await scenarioOf(this)];
    const lessons = scenarios.flatMap((scenario) => ('lesson' in scenario ? [scenario.lesson] : []));
    if (lessons.length === 0) throw new Error('The playground has no lesson to check.');
    const reports: LessonReport[] = [];
    for await (const report of checkLessons(lessons)) reports.push(report);
    return reports;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    void loadFonts();
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then, and keeps its store.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#isOpen = false;
      this.#turn = this.#turn.then(() => this.#close());
    });
  }

  protected override willUpdate(changed: PropertyValues): void {
    const isNewSource = SOURCES.some((name) => changed.has(name));
    const isNewLesson = Boolean(this.course) && changed.has('lessonId') && this.lessonId !== this.#openId;
    if (isNewSource) this.#course = undefined;
    // The open lesson of one course says nothing of the next.
    if (changed.get('course') && !changed.has('lessonId')) this.lessonId = this.#openId = undefined;
    if (!this.isConnected || (this.#isOpen && !isNewSource && !isNewLesson)) return;
    this.#isOpen = true;
    void this.#restart(false);
  }

  protected override render(): unknown {
    if (this.#course === undefined) return this.#content();
    return html`
      <div class="course" @choose-lesson=${this.#choose}>
        <switchyard-course-bar
          theme=${this.theme ?? 'auto'}
          .progress=${this.#course}
          .completed=${this.#course.completed}
          .current=${this.#openId}
        ></switchyard-course-bar>
        ${this.#content()}
      </div>
    `;
  }

  #choose(event: CustomEvent<string>): void {
    event.stopPropagation();
    this.lessonId = event.detail;
  }

  #content(): unknown {
    const theme = this.theme ?? 'auto';
    if (this.#started === undefined) {
      return html`<switchyard-placeholder theme=${theme} .problem=${this.#problem}></switchyard-placeholder>`;
    }
    const { session, attempt } = this.#started;
    const named = this.panels?.split(/[\s,]+/).filter(Boolean) ?? [];
    const panels = PANEL_NAMES.filter((name) => named.includes(name));
    const notice = [this.#problem, misspelt('panel', named, PANEL_NAMES), misspelt('theme', [theme], THEMES)];
    return keyed(session, this.#workbench(panels.length > 0 ? panels : attempt?.lesson.panels, notice));
  }

  #workbench(panels: readonly string[] | undefined, notice: (string | undefined)[]): TemplateResult {
    const reset = (event: Event): void => {
      event.stopPropagation();
      this.#wasReset = true;
      void this.reset();
    };
    const next = this.#course?.beside(this.#openId ?? '', 1);
    return html`
      <switchyard-workbench
        theme=${this.theme ?? 'auto'}
        .session=${this.#started?.session}
        .attempt=${this.#started?.attempt}
        .panels=${panels}
        .notice=${notice.filter(Boolean).join('\n')}
        .takesFocus=${this.autofocus || this.#wasReset}
        @reset-lesson=${reset}
      >
        <slot name="next">
          ${next ? html`<switchyard-next-lesson .next=${next}></switchyard-next-lesson>` : nothing}
        </slot>
      </switchyard-workbench>
    `;
  }

  #restart(anew: boolean): Promise<void> {
    return (this.#turn = this.#turn.then(async () => {
      await this.#close();
      await parsed();
      try {
        await this.#open(anew);
      } catch (error) {
        this.#problem = messageOf(error);
      }
      this.requestUpdate();
      await this.updateComplete;
      await this.renderRoot.querySelector<Workbench>('switchyard-workbench')?.whenReady();
      if (this.#problem !== undefined) this.#tell('switchyard-error', { message: this.#problem });
      if (this.#started)
        this.#tell('switchyard-ready', { completed: this.#started.attempt?.completed ?? false });
      if (this.#started?.attempt) this.#tellProgress();
    }));
  }

  async #open(anew: boolean): Promise<void> {
    try {
      const scenario = this.course ? await this.#lessonOfCourse(this.course) : await scenarioOf(this);
      await this.#startIn(await this.#openStore(), (git) => start(git, scenario, anew));
    } catch (error) {
      await this.#startIn(await openScratchStore(undefined), (git) => start(git, SANDBOX, false));
      throw new Error(`${messageOf(error)}\nHere is a sandbox in its place.`, { cause: error });
    }
  }

  /** A browser that refuses to keep a store still gets the scenario, in memory. */
  async #openStore(): Promise<Git> {
    const course = this.#course?.course;
    const name = course ? `${this.#storeOfCourse(course.id)}:${this.#openId}` : this.store;
    try {
      return await openScratchStore(name);
    } catch (error) {
      if (!name) throw error;
      this.#problem = `Your work will not be kept: ${messageOf(error)}`;
      return openScratchStore(undefined);
    }
  }

  #storeOfCourse(id: string): string {
    return this.store || `course:${id}`;
  }

  #loadCourse(url: string): Promise<CourseProgress> {
    return openCourse(url, (id) => `switchyard:course:${this.#storeOfCourse(id)}:`);
  }

  async #lessonOfCourse(url: string): Promise<Scenario> {
    await import('./course-bar.ts');
    const course = this.#course ?? (await this.#loadCourse(url));
    // The page may have named another course meanwhile.
    if (url === this.course) this.#course = course;
    const id = this.lessonId || (course.upNext ?? course.ids[0]);
    const found = course.find(id);
    const isNew = id !== this.#openId;
    this.lessonId = this.#openId = id;
    if (found === undefined) throw new Error(`The course has no lesson “${id}”.`);
    course.markOpened(found.lesson.id);
    if (isNew) this.#tell('switchyard-navigate', { id: found.lesson.id });
    return found;
  }

  /** Enters the open lesson in the course's progress if it is complete, and tells the page. */
  #tellProgress(): void {
    const course = this.#course;
    const attempt = this.#started?.attempt;
    if (course === undefined) return;
    if (attempt?.completed) course.markCompleted(attempt.lesson.id);
    this.requestUpdate();
    this.#tell('switchyard-progress', { completed: course.completed, total: course.ids.length });
  }

  async #startIn(git: Git, begin: (git: Git) => Promise<Started>): Promise<void> {
    try {
      this.#started = await begin(git);
    } catch (error) {
      await git.close();
      throw error;
    }
    const { session, attempt } = this.#started;
    let wasCompleted = attempt?.completed;
    session.onCommand = (result) => this.#tell('switchyard-command', result);
    session.subscribe(() => {
      if (!attempt?.completed || wasCompleted) return;
      wasCompleted = true;
      this.#tellProgress();
      this.#tell('switchyard-complete', { id: attempt.lesson.id });
    });
  }

  async #close(): Promise<void> {
    const session = this.#started?.session;
    this.#started = this.#problem = undefined;
    this.requestUpdate();
    session?.close();
    await session?.git.close();
  }

  #tell<Name extends keyof PlaygroundEvents>(name: Name, detail: PlaygroundEvents[Name]['detail']): void {
    this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
  }
}

function misspelt(what: string, given: readonly string[], known: readonly string[]): string | undefined {
  const unknown = given.find((name) => !known.includes(name));
  return unknown && `There is no ${what} “${unknown}”. Choose from ${known.join(', ')}.`;
}

/** An element can be made before its children are. */
async function parsed(): Promise<void> {
  if (document.readyState !== 'loading') return;
  await new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve, { once: true }));
}

define('switchyard-playground', PlaygroundElement);
