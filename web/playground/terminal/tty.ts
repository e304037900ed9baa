import type { Terminal } from '@xterm/xterm';
import type { Progress } from '../../client/index.ts';
import type { CommandResult } from '../public-types.ts';
import { baseName } from '../paths.ts';
import type { Keyboard, Session } from '../session/session.ts';
import { inColumns } from '../shell/columns.ts';
import { complete } from '../shell/completion.ts';
import { INTERRUPTED, type Console } from '../shell/shell.ts';
import { shortId, visibleLine } from '../text.ts';
import { LineEditor, splitKeys } from './line-editor.ts';
import { Pager } from './pager.ts';
import { describeProgress, paint, styled } from './paint.ts';
import { Screen } from './screen.ts';

const KEY = { enter: '\r', tab: '\t', interrupt: '\x03', end: '\x04', clear: '\x0c' };
const MOST_CHOICES = 60;
/** As in git, local work shows its progress only once it has taken a while. */
const QUIET_MS = 1000;

/** A line that a button wants typed. */
interface Job {
  readonly line: string;
  readonly answers: readonly string[];
  done(result: CommandResult): void;
}

/** A running command's question. Undefined ends its input. */
interface Question {
  readonly editor: LineEditor;
  answer(line: string | undefined): void;
}

/** Turns keys into lines for a session, and what they print into text on the screen. */
export class Tty implements Keyboard {
  private readonly screen: Screen;
  private readonly pager: Pager;
  private readonly editor = new LineEditor();
  /** Keys and jobs wait here while a command runs, so typing ahead and pasting several lines work. */
  private keys: string[] = [];
  private readonly jobs: Job[] = [];
  private running: AbortController | undefined;
  private question: Question | undefined;
  private isCompleting = false;
  /** The lines before this one, if they left a quote open or ended with `&&`. */
  private begun = '';
  /** What the running command has printed since its last newline. */
  private lastLine = '';

  constructor(
    private readonly terminal: Terminal,
    private readonly session: Session,
  ) {
    this.screen = new Screen(terminal);
    this.pager = new Pager(this.screen, () => Math.max(terminal.rows - 2, 1));
    terminal.onData((data) => this.receive(data));
    // xterm wraps old lines anew, but cuts off the one with the cursor.
    terminal.onResize(() => this.redraw());
    // The first of these has pasted text marked as such.
    this.screen.write(`\x1b[?2004h${styled('grey', 'Type a git command, or `help`.')}\n`);
    this.redraw();
  }

  get isLineEmpty(): boolean {
    return this.editor.text === '' && this.keys.length === 0;
  }

  enter(line: string, answers: readonly string[]): Promise<CommandResult> {
    return new Promise((done) => {
      this.jobs.push({ line, answers, done });
      this.terminal.scrollToBottom();
      this.pump();
    });
  }

  suggest(line: string): void {
    this.pager.drop();
    this.editor.text = line;
    this.focus();
    this.pump();
  }

  focus(): void {
    this.terminal.focus();
    this.terminal.scrollToBottom();
  }

  /** Draws the line that is being edited, with a prompt that is up to date. */
  redraw(): void {
    if (this.pager.isHolding) return this.screen.drawLine(this.pager.prompt);
    if (this.running && !this.question) return;
    const { before, after } = this.question?.editor ?? this.editor;
    this.screen.drawLine(this.prompt() + visibleLine(before), visibleLine(after));
  }

  interrupt(): void {
    this.keys = [];
    this.pager.drop();
    if (this.running) return this.running.abort();
    this.finishLine(`${this.editor.take()}^C`);
    this.begun = '';
  }

  private receive(data: string): void {
    for (const key of splitKeys(data)) {
      if (key === KEY.interrupt) this.interrupt();
      else this.keys.push(key);
    }
    this.pump();
  }

  private pump(): void {
    while (!this.isCompleting && (!this.running || this.question || this.pager.isHolding)) {
      const job = this.running ? undefined : this.jobs.shift();
      const key = job ? undefined : this.keys.shift();
      if (job) this.start(job);
      else if (key === undefined) break;
      else if (this.question) this.pressInAnswer(key, this.question);
      else if (!this.pager.isHolding) this.press(key);
      else if (!this.pager.press(key)) this.keys.unshift(key);
    }
    this.redraw();
    if (!this.running) this.session.typing(this.begun + this.editor.text);
  }

  private press(key: string): void {
    if (key === KEY.enter) this.session.expectLine(this.submit());
    else if (key === KEY.tab) void this.completeWord();
    else if (key === KEY.clear) this.screen.clear();
    else this.editor.press(key);
  }

  private pressInAnswer(key: string, { editor, answer }: Question): void {
    const endsInput = key === KEY.end && editor.text === '';
    if (key !== KEY.enter && !endsInput) return editor.press(key);
    this.finishLine(editor.text);
    this.question = undefined;
    answer(endsInput ? undefined : editor.text);
  }

  private async submit(): Promise<void> {
    const typed = this.editor.take();
    const line = this.begun + typed;
    this.finishLine(typed);
    this.begun = '';
    if (line.trim() === '') return;
    // It takes bash to tell, which may still be on its way. Keys wait meanwhile, and Ctrl+C drops the line.
    const { signal } = (this.running = new AbortController());
    const interrupted = new Promise<false>((resolve) =>
      signal.addEventListener('abort', () => resolve(false)),
    );
    const isUnfinished = await Promise.race([this.session.shell.isUnfinished(line), interrupted]);
    this.running = undefined;
    if (isUnfinished) this.begun = `${line}\n`;
    if (isUnfinished || signal.aborted) this.pump();
    else void this.run(line, []);
  }

  private start({ line, answers, done }: Job): void {
    this.pager.drop();
    this.finishLine(line);
    void this.run(line, [...answers]).then(done);
  }

  private async run(line: string, answers: string[]): Promise<CommandResult> {
    this.editor.remember(line);
    this.running = new AbortController();
    const result = await this.session.execute(line, this.consoleFor(this.running.signal, answers));
    if (result.exitCode === INTERRUPTED) this.screen.write('^C');
    if (!this.pager.isHolding) this.screen.endLine();
    this.running = undefined;
    this.question = undefined;
    this.lastLine = '';
    this.pump();
    return result;
  }

  private consoleFor(signal: AbortSignal, answers: string[]): Console {
    const startedAt = performance.now();
    let shown: Progress | undefined;
    const endProgress = (): void => {
      // The figures of a download stay. A count of files or commits has nothing to say once it is over.
      if (shown?.unit === 'files' || shown?.unit === 'commits') this.screen.drawLine('');
      else if (shown !== undefined) this.screen.endLine();
      shown = undefined;
    };
    return {
      signal,
      columns: this.terminal.cols,
      history: this.editor.history,
      clear: () => this.screen.clear(),
      write: (text, stream, coloured) => {
        endProgress();
        // Plain output may be a file's text, whose lines must stay as they are.
        const mayAdvise = stream === 'stderr' || coloured;
        const painted = paint(text, coloured, mayAdvise ? this.terminal.cols : Infinity);
        const end = painted.lastIndexOf('\n');
        this.lastLine = (end < 0 ? this.lastLine : '') + painted.slice(end + 1);
        this.pager.write(painted);
        if (this.pager.isHolding) this.pump();
      },
      page: () => this.pager.beginReport(),
      drained: () => this.screen.drained(),
      onProgress: (progress) => {
        if (performance.now() - startedAt < QUIET_MS && progress.unit !== 'bytes') return;
        if (this.pager.isHolding) return;
        if (progress.phase !== shown?.phase) {
          endProgress();
          this.screen.endLine();
        }
        shown = progress;
        this.screen.drawLine(describeProgress(progress));
      },
      onInput: () => {
        this.pager.showAll();
        const given = answers.shift();
        if (given === undefined) return this.ask();
        this.finishLine(given);
        return given;
      },
    };
  }

  private ask(): Promise<string | undefined> {
    return new Promise((answer) => {
      this.question = { editor: new LineEditor(), answer };
      this.running?.signal.addEventListener('abort', () => answer(undefined));
      this.pump();
    });
  }

  private async completeWord(): Promise<void> {
    const { before } = this.editor;
    this.isCompleting = true;
    const { text, choices } = await complete(this.session.shell, before).catch(() => ({
      text: before,
      choices: [],
    }));
    this.isCompleting = false;
    if (this.editor.before === before) this.editor.before = text;
    if (text === before && choices.length > 1) {
      this.finishLine(this.editor.text);
      this.screen.write(listOf(choices, this.terminal.cols));
    }
    this.pump();
  }

  private finishLine(text: string): void {
    this.screen.drawLine(this.prompt() + visibleLine(text));
    this.screen.write('\n');
    this.lastLine = '';
  }

  private prompt(): string {
    if (this.running) return this.lastLine;
    if (this.begun !== '') return '> ';
    const { shell, snapshot } = this.session;
    const directory = styled('cyan', visibleLine(baseName(shell.cwd)));
    if (snapshot === undefined) return `${directory} $ `;
    const { branch, oid = '' } = snapshot.head;
    const where = branch ? styled('green', `(${branch})`) : styled('yellow', `(detached ${shortId(oid)})`);
    return this.terminal.cols < 60 ? `${where} $ ` : `${directory} ${where} $ `;
  }
}

function listOf(choices: readonly string[], columns: number): string {
  const shown = choices.slice(0, MOST_CHOICES).map(visibleLine);
  if (choices.length > shown.length) shown.push(`(${choices.length - shown.length} more)`);
  return inColumns(shown, columns);
}
