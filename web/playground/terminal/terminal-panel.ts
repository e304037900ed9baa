import { FitAddon } from '@xterm/addon-fit';
import { Terminal, type ITheme } from '@xterm/xterm';
import xtermStyles from '@xterm/xterm/css/xterm.css?inline';
import { css, html, unsafeCSS, type PropertyDeclarations, type TemplateResult } from 'lit';
import type { PastCommand } from '../../client/index.ts';
import { define } from '../design/define.ts';
import { loadFonts } from '../design/fonts.ts';
import { icon } from '../design/icons.ts';
import { visible, visibleLine } from '../text.ts';
import { Panel, panelStyles } from '../workbench/panel.ts';
import { forecastOf } from './foresight-text.ts';
import { KeyboardRoom } from './keyboard-room.ts';
import { Tty } from './tty.ts';

/** The most of a command's output that is read out to someone who cannot see it. */
const SPOKEN_LENGTH = 1500;

const COLOURS: ITheme = {
  background: '#0f1c1a',
  foreground: '#e3eae0',
  cursor: '#ffc75a',
  selectionBackground: '#35574f',
  red: '#ff9a8d',
  green: '#6fdca4',
  yellow: '#ffc75a',
  blue: '#8dbdff',
  magenta: '#dba0e4',
  cyan: '#74d3e0',
  brightBlack: '#98aca6',
  brightRed: '#ff9a8d',
  brightGreen: '#6fdca4',
  brightYellow: '#ffc75a',
  brightBlue: '#8dbdff',
  brightMagenta: '#dba0e4',
  brightCyan: '#74d3e0',
};

const styles = css`
  :host {
    color-scheme: dark;
    background: #0f1c1a;
    color: var(--ink);
  }
  :host(:popover-open) {
    width: 100%;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .frame {
    flex: 1;
    min-height: 0;
    padding: 10px 2px 4px 12px;
  }
  .screen {
    height: 100%;
    font-variant-ligatures: none;
  }
  .xterm .xterm-viewport {
    overflow: hidden;
    background: none;
  }
  .bar {
    flex-wrap: nowrap;
    height: 46px;
    padding-block: 0;
    border-top: 1px solid var(--rule);
    border-bottom: 0;
    background: var(--paper);
    transition: background 0.2s;
  }
  .forecast {
    display: -webkit-box;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    overflow: hidden;
    color: var(--tone, var(--soft));
    font-size: 13px;
    line-height: 1.3;
  }
  .clear {
    --tone: var(--clear);
    background: var(--clear-wash);
  }
  .caution {
    --tone: var(--caution);
    background: var(--caution-wash);
  }
  .stop {
    --tone: var(--stop);
    background: var(--stop-wash);
  }
  @container (width < 520px) {
    .word {
      display: none;
    }
    .forecast {
      font-size: 12px;
    }
  }
`;

/** The terminal, and below it what the line would do, with undo and redo. */
class TerminalPanel extends Panel {
  static override styles = [panelStyles, unsafeCSS(xtermStyles), styles];
  static override properties: PropertyDeclarations = {
    takesFocus: { attribute: false },
    besideBar: { type: Boolean },
  };
  declare takesFocus: boolean;
  /** Whether the action bar is shown, which has Undo and Redo too. */
  declare besideBar: boolean;

  private readonly terminal = new Terminal({
    theme: COLOURS,
    fontFamily: "'Switchyard Mono', ui-monospace, Menlo, Consolas, monospace",
    fontSize: 13,
    lineHeight: 1.2,
    convertEol: true,
    scrollback: 5000,
    minimumContrastRatio: 4.5,
  });
  private readonly fit = new FitAddon();
  private readonly observer = new ResizeObserver(() => this.fit.fit());
  private tty: Tty | undefined;
  private wasEditing = false;

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.tty?.interrupt();
      this.session.attach(undefined);
      this.observer.disconnect();
    });
  }

  /** xterm measures its font once, so that has to be there first. */
  protected override async scheduleUpdate(): Promise<void> {
    if (!this.hasUpdated) await loadFonts();
    super.scheduleUpdate();
  }

  override firstUpdated(): void {
    const { terminal } = this;
    const screen = this.renderRoot.querySelector('.screen') as HTMLElement;
    if (this.offsetWidth < 480) terminal.options.fontSize = 12;
    terminal.loadAddon(this.fit);
    terminal.open(screen);
    terminal.attachCustomKeyEventHandler((event) => !this.isForPage(event));
    this.fit.fit();
    this.observer.observe(screen);
    this.tty = new Tty(terminal, this.session);
    this.session.attach(this.tty);
    this.addController(new KeyboardRoom(this));
    if (this.takesFocus) terminal.focus();
  }

  override updated(): void {
    this.tty?.redraw();
    const isEditing = this.session.pendingEdit !== undefined;
    if (this.wasEditing && !isEditing) this.terminal.focus();
    this.wasEditing = isEditing;
  }

  override render(): TemplateResult {
    const { foresight, needsServer, lastCommand, past } = this.session;
    const forecast = foresight && forecastOf(foresight);
    const noForecast = needsServer
      ? 'This line has no preview, as it would ask a server.'
      : html`<span aria-hidden="true">As you type, this shows what the command would do.</span>`;
    const undoable = past.find(({ state }) => state !== 'undone');
    const redoable = past.findLast(({ state }) => state === 'undone');
    const spoken = lastCommand ? lastCommand.stdout + lastCommand.stderr : '';
    return html`
      <div class="frame"><div class="screen"></div></div>
      <p class="unseen" aria-live="polite">${visible(spoken.slice(0, SPOKEN_LENGTH))}</p>
      <div class="bar ${forecast?.signal ?? ''}">
        <p class="forecast grow" aria-live="polite">
          ${forecast ? html`<b>Before Enter:</b> ${forecast.text}` : noForecast}
        </p>
        ${this.travelButton('undo', 'Ctrl+Z', undoable?.state === 'done' ? undoable : undefined)}
        ${this.travelButton('redo', 'Ctrl+Y', redoable)}
      </div>
    `;
  }

  private travelButton(verb: 'undo' | 'redo', key: string, entry: PastCommand | undefined): TemplateResult {
    const told = entry && this.session.pastLines.describe(entry);
    const label = told?.line ?? told?.label;
    const word = verb === 'undo' ? 'Undo' : 'Redo';
    return html`
      <button
        class="button"
        aria-label=${word}
        title=${label === undefined ? `Nothing to ${verb}` : `${word} ${visibleLine(label)} (${key})`}
        ?disabled=${label === undefined}
        ?hidden=${this.besideBar}
        @click=${() => this.session.enter(`git ${verb}`)}
      >
        ${icon(verb)}<span class="word">${word}</span>
      </button>
    `;
  }

  /** The keys that xterm must leave alone: leaving with Tab, copy and paste, undo and redo. */
  private isForPage({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): boolean {
    if (key === 'Tab') return shiftKey || (this.tty?.isLineEmpty ?? true);
    if (!(ctrlKey || metaKey) || altKey) return false;
    return /^[vyz]$/i.test(key) || (key === 'c' && this.terminal.hasSelection());
  }
}

define('switchyard-terminal', TerminalPanel);
