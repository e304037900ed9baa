import { css, html, LitElement, nothing, type TemplateResult } from 'lit';
import { define } from '../design/define.ts';
import { controls } from '../design/theme.ts';
import { counted, messageOf, visibleLine } from '../text.ts';
import { isAction, lineOf, type Choice } from './action.ts';
import { modalStyles } from './dialog.ts';
import type { Work } from './work.ts';

const MOST_SHOWN = 50;

export interface Option {
  readonly text: string;
  readonly detail?: string | undefined;
  /** A word or a shortcut at the end of the row. */
  readonly aside?: string | undefined;
  readonly choice: Choice;
}

export interface PickRequest {
  readonly title: string;
  readonly placeholder: string;
  /** The options for what has been typed, the best first. */
  options(query: string): readonly Option[] | Promise<readonly Option[]>;
}

const styles = css`
  :host {
    display: contents;
  }
  dialog {
    width: min(620px, 100vw - 24px);
    margin-top: min(90px, 8vh);
    padding: 0;
  }
  .field {
    padding: 8px;
  }
  ul {
    max-height: min(400px, 55vh);
    padding: 0 8px;
    overflow: auto;
  }
  li {
    display: flex;
    gap: 10px;
    align-items: baseline;
    padding: 5px 9px;
    border-radius: 6px;
    cursor: pointer;
  }
  li:hover {
    background: var(--wash);
  }
  li[aria-selected='true'] {
    background: var(--link-wash);
  }
  li b {
    font-weight: 600;
  }
  small {
    color: var(--soft);
    font-size: 12.5px;
    white-space: nowrap;
  }
  .foot {
    display: block;
    height: 32px;
    margin-top: 8px;
    padding: 7px 17px;
    border-top: 1px solid var(--rule);
  }
`;

/** A list that narrows as one types. The action under the cursor is previewed at its foot. */
class Picker extends LitElement {
  static override styles = [controls, modalStyles, styles];
  declare work: Work;
  declare request: PickRequest;
  private options: readonly Option[] | undefined;
  private problem: string | undefined;
  private cursor = 0;
  private listing: Promise<void> | undefined;
  private query = '';
  private stopListening: (() => void) | undefined;

  override firstUpdated(): void {
    this.dialog.showModal();
    this.stopListening = this.work.actions.listeners.add(() => this.requestUpdate());
    this.listing = this.list('');
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.stopListening?.();
    this.work.actions.consider(undefined);
  }

  override render(): TemplateResult {
    const { title, placeholder } = this.request;
    const shown = this.options?.slice(0, MOST_SHOWN) ?? [];
    const closeIfOutside = ({ target }: Event): unknown => target === this.dialog && this.dialog.close();
    return html`
      <dialog aria-label=${title} @close=${this.remove} @click=${closeIfOutside} @keydown=${this.onKey}>
        <div class="field">
          <input
            role="combobox"
            aria-label=${title}
            aria-controls="options"
            aria-expanded=${shown.length > 0}
            aria-activedescendant=${shown.length > 0 ? `option-${this.cursor}` : nothing}
            placeholder=${placeholder}
            autocapitalize="off"
            autocomplete="off"
            spellcheck="false"
            @input=${(event: Event) => (this.listing = this.list((event.target as HTMLInputElement).value))}
          />
        </div>
        <ul id="options" role="listbox" aria-label=${title} ?hidden=${shown.length === 0}>
          ${shown.map((option, at) => this.row(option, at))}
        </ul>
        <small class="foot clip" role="status">${visibleLine(this.footnote())}</small>
      </dialog>
    `;
  }

  private get dialog(): HTMLDialogElement {
    return this.renderRoot.querySelector('dialog') as HTMLDialogElement;
  }

  private row({ text, detail = '', aside, choice }: Option, at: number): TemplateResult {
    return html`<li
      id="option-${at}"
      role="option"
      aria-selected=${at === this.cursor}
      @click=${(event: MouseEvent) => this.choose(choice, event)}
    >
      <b class="clip">${visibleLine(text)}</b> <small class="clip grow">${visibleLine(detail)}</small>
      ${aside ? html`<small>${aside}</small>` : nothing}
    </li>`;
  }

  private footnote(): string {
    const { options, problem } = this;
    const { considered } = this.work.actions;
    const choice = options?.[this.cursor]?.choice;
    if (problem !== undefined || options === undefined) return problem ?? 'Reading…';
    if (choice && isAction(choice))
      return [lineOf(choice), considered?.prospect.text].filter(Boolean).join(' — ');
    if (options.length > MOST_SHOWN)
      return `The first ${MOST_SHOWN} of ${counted(options.length, 'result')}.`;
    return options.length === 0 ? 'Nothing matches.' : 'Choose with the arrow keys and Enter.';
  }

  private async list(query: string): Promise<void> {
    this.query = query;
    try {
      const options = await this.request.options(query);
      if (query !== this.query) return;
      this.options = options;
    } catch (error) {
      this.problem = messageOf(error);
    }
    await this.moveTo(0);
  }

  private async moveTo(cursor: number): Promise<void> {
    if (!this.isConnected) return;
    const choice = this.options?.[cursor]?.choice;
    this.cursor = cursor;
    this.work.actions.consider(choice && isAction(choice) ? choice : undefined);
    this.requestUpdate();
    await this.updateComplete;
    this.renderRoot.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest' });
  }

  private async onKey(event: KeyboardEvent): Promise<void> {
    event.stopPropagation();
    const step = { ArrowUp: -1, ArrowDown: 1, Enter: 0 }[event.key];
    if (step === undefined || event.isComposing) return;
    event.preventDefault();
    // A quick hand is ahead of the list.
    await this.listing;
    const count = Math.min(this.options?.length ?? 0, MOST_SHOWN);
    const option = this.options?.[this.cursor];
    if (option === undefined || !this.dialog.open) return;
    if (step === 0) this.choose(option.choice, event);
    else await this.moveTo((this.cursor + step + count) % count);
  }

  private choose(choice: Choice, event: { shiftKey: boolean }): void {
    this.dialog.close();
    this.remove();
    this.work.choose(choice, event);
  }
}

define('switchyard-picker', Picker);

export function pick(work: Work, request: PickRequest): void {
  work.stage.append(Object.assign(document.createElement('switchyard-picker'), { work, request }));
}
