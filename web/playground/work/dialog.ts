import { css, html, LitElement, nothing, type CSSResult, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import { messageOf, visible, visibleLine } from '../text.ts';

export interface DialogButton {
  readonly label: string;
  /** By default the label. */
  readonly value?: string;
  readonly kind?: 'primary' | 'danger';
}

export interface Question {
  readonly title: string;
  /** Give each input a `name`, and one of them `autofocus`. */
  readonly content: unknown;
  /** Enter presses the first. A button that closes the dialog is added. */
  readonly buttons: readonly DialogButton[];
  /** The name of that button. By default `Cancel`. */
  readonly dismiss?: string;
  /** Gives or throws a reason to keep the dialog open. */
  readonly check?: (answer: Answer) => string | undefined | Promise<string | undefined>;
  readonly styles?: CSSResult;
}

export interface Answer {
  /** The value of the button that was pressed. */
  readonly button: string;
  /** The inputs by name. A checkbox that is not ticked is missing. */
  readonly fields: Readonly<Record<string, string | undefined>>;
}

export const modalStyles = css`
  dialog {
    width: min(540px, 100vw - 24px);
    max-width: none;
    padding: 18px;
    border: 1px solid var(--rule);
    border-radius: 12px;
    background: var(--paper);
    color: inherit;
    box-shadow: 0 16px 50px #0006;
    overflow-wrap: anywhere;
  }
  dialog::backdrop {
    background: #0b141399;
  }
`;

const styles = css`
  :host {
    display: contents;
  }
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 12px;
  }
  h2 {
    font-size: 18px;
  }
  label {
    display: grid;
    gap: 3px;
  }
  label:has([type='checkbox']) {
    display: flex;
    gap: 6px;
    align-items: center;
  }
  select {
    min-width: 0;
    padding: 6px;
    border: 1px solid var(--soft);
    border-radius: 6px;
    background: var(--raised);
  }
  .buttons {
    display: flex;
    flex-wrap: wrap;
    gap: 8px;
  }
  .buttons .button {
    max-width: 100%;
    white-space: normal;
  }
`;

class Dialog extends LitElement {
  static override styles = [controls, modalStyles, styles];
  declare question: Question;
  declare finish: (answer: Answer | undefined) => void;
  private problem: string | undefined;

  override firstUpdated(): void {
    const extra = this.question.styles?.styleSheet;
    const root = this.renderRoot as ShadowRoot;
    if (extra) root.adoptedStyleSheets = [...root.adoptedStyleSheets, extra];
    this.dialog.showModal();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.finish(undefined);
  }

  override render(): TemplateResult {
    const { title, content, buttons, dismiss = 'Cancel' } = this.question;
    const button = ({ label, value = label, kind = 'primary' }: DialogButton, at: number): TemplateResult =>
      html`<button class="button ${at === 0 || kind === 'danger' ? kind : ''}" value=${value}>
        ${visibleLine(label)}
      </button>`;
    return html`
      <dialog
        aria-labelledby="title"
        @close=${this.remove}
        @keydown=${(event: Event) => event.stopPropagation()}
      >
        <form @submit=${this.submit}>
          <h2 id="title">${visibleLine(title)}</h2>
          ${content}
          ${this.problem ? html`<p class="alert" role="alert">${visible(this.problem)}</p>` : nothing}
          <div class="buttons">
            ${buttons.map(button)}
            <button class="button" type="button" @click=${() => this.dialog.close()}>${dismiss}</button>
          </div>
        </form>
      </dialog>
    `;
  }

  private get dialog(): HTMLDialogElement {
    return this.renderRoot.querySelector('dialog') as HTMLDialogElement;
  }

  private async submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const fields: Record<string, string> = {};
    new FormData(event.target as HTMLFormElement).forEach((value, name) => (fields[name] = String(value)));
    const answer = { button: (event.submitter as HTMLButtonElement | null)?.value ?? '', fields };
    try {
      this.problem = await this.question.check?.(answer);
    } catch (error) {
      this.problem = messageOf(error);
    }
    if (this.problem !== undefined) return this.requestUpdate();
    this.dialog.close();
    this.finish(answer);
  }
}

define('switchyard-dialog', Dialog);

/** A labelled input for a name, a path or an address, which no keyboard should correct. */
export function field(
  label: string,
  name: string,
  { value = '', isFirst = false, isOptional = false } = {},
): TemplateResult {
  return html`<label>
    ${label}
    <input
      name=${name}
      value=${value}
      ?required=${!isOptional}
      ?autofocus=${isFirst}
      autocapitalize="off"
      autocomplete="off"
      spellcheck="false"
    />
  </label>`;
}

/** Shows a modal form in `stage`, which must be below the theme. Undefined if it is dismissed. */
export function ask(stage: ParentNode, question: Question): Promise<Answer | undefined> {
  return new Promise((finish) => {
    stage.append(Object.assign(document.createElement('switchyard-dialog'), { question, finish }));
  });
}
