import { html, nothing, type TemplateResult } from 'lit';
import type { Repo } from '../../client/index.ts';
import type { Session } from '../session/session.ts';
import { visibleLine } from '../text.ts';
import { isAction, lineOf, type Action, type ActionResult, type Choice } from './action.ts';
import { Actions, type Setting } from './actions.ts';
import { ask, type Answer, type Question } from './dialog.ts';
import { showMenu, type MenuRequest } from './menu.ts';
import { Navigation } from './navigation.ts';

export interface ButtonLook {
  /** By default the label. With other content, such as an icon, the label is the button's name. */
  readonly content?: unknown;
  /** By default `button`. */
  readonly class?: string;
  readonly disabled?: boolean;
  /** -1 for a button in a row of a list that has keys of its own. */
  readonly tabindex?: number;
}

/** All that a view needs to act on a session's repository, with no terminal. */
export class Work implements Setting {
  readonly actions = new Actions(this);
  readonly navigation: Navigation;
  /** Set by the layout. */
  stage: ParentNode = document.body;
  /** Set by the layout: whether it is the one for teaching, in which buttons type into the terminal. */
  teaches = true;
  /** Set by the app, for a repository of one's own. */
  asksForIdentity = false;
  /** The button that the pointer has moved onto. */
  private pointedAt: EventTarget | null = null;

  constructor(readonly session: Session) {
    this.navigation = new Navigation(session);
  }

  /** The repository, at the top of its work tree. */
  get repo(): Repo {
    return this.session.git.repo(this.session.snapshot?.top ?? this.session.shell.cwd);
  }

  get isBusy(): boolean {
    return this.actions.running.length > 0;
  }

  run<T>(action: Action<T>): Promise<ActionResult<T>> {
    return this.actions.run(action);
  }

  /** Runs an action or an errand. With Shift held, an action shows its whole preview first. */
  choose(choice: Choice, event?: { shiftKey: boolean }): void {
    if (!isAction(choice)) return void choice.choose();
    void this.run(event?.shiftKey ? { ...choice, confirm: 'always' } : choice);
  }

  /** A button. While the pointer or the focus rests on it, the bar previews its action. */
  button(choice: Choice, look: ButtonLook = {}): TemplateResult {
    const action = isAction(choice) ? choice : undefined;
    const label = visibleLine(choice.label);
    const leave = (): void => this.actions.consider(undefined);
    const point = (): void => this.actions.consider(action);
    // A button that only slides under a resting pointer must not hide what the last action has said.
    const move = ({ currentTarget }: PointerEvent): void => {
      if (currentTarget !== this.pointedAt) point();
      this.pointedAt = currentTarget;
    };
    const moveAway = (): void => {
      this.pointedAt = null;
      leave();
    };
    const focus = ({ target }: FocusEvent): unknown =>
      (target as Element).matches(':focus-visible') && point();
    const press = (event: MouseEvent): void => {
      event.stopPropagation();
      // By the second click of a double one, another row's button may be under the pointer.
      if (event.detail < 2) this.choose(choice, event);
    };
    return html`<button
      type="button"
      class=${look.class ?? 'button'}
      title=${action ? visibleLine(lineOf(action)) : label}
      aria-label=${look.content === undefined ? nothing : label}
      tabindex=${look.tabindex ?? nothing}
      ?disabled=${look.disabled}
      @click=${press}
      @pointermove=${move}
      @pointerleave=${moveAway}
      @focus=${focus}
      @blur=${leave}
    >
      ${look.content ?? label}
    </button>`;
  }

  ask(question: Question): Promise<Answer | undefined> {
    return ask(this.stage, question);
  }

  /** Asks for what an action needs. The form stays open while the action would be refused. True if it has run. */
  async askAndRun(
    { verb, ...form }: Pick<Question, 'title' | 'content'> & { readonly verb: string },
    actionOf: (fields: Answer['fields']) => Action,
  ): Promise<boolean> {
    const check = async ({ fields }: Answer): Promise<string | undefined> => {
      const { failure } = await this.actions.prospect(actionOf(fields));
      // Work in the way is not the form's fault, and the bar offers ways out of that.
      return failure?.paths.length === 0 ? failure.message : undefined;
    };
    const answer = await this.ask({ ...form, buttons: [{ label: verb }], check });
    return answer !== undefined && (await this.run(actionOf(answer.fields))).ended === 'done';
  }

  menu(request: MenuRequest): void {
    showMenu(this.stage, request, {
      consider: (choice) => this.actions.consider(choice && isAction(choice) ? choice : undefined),
      choose: (choice, event) => this.choose(choice, event),
    });
  }

  onConflicts(): void {
    this.navigation.show({ panel: 'changes' });
  }
}

const works = new WeakMap<Session, Work>();

export function workOf(session: Session): Work {
  const work = works.get(session) ?? new Work(session);
  works.set(session, work);
  return work;
}
