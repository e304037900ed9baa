import { GitError, type EditRequest, type Git, type PastCommand } from '../../client/index.ts';
import type { CommandResult } from '../public-types.ts';
import { relativePath, resolvePath } from '../paths.ts';
import { Shell, type Console } from '../shell/shell.ts';
import { endIdleThreads } from '../shell/threads.ts';
import { messageOf } from '../text.ts';
import { PastLines } from './past-lines.ts';
import { Edits } from './edits.ts';
import { foresee, type Foresight } from './foresight.ts';
import { breathe } from './place.ts';
import { readSnapshot, type Detail, type Snapshot } from './snapshot.ts';

/** How long typing must pause before a line is previewed, or an edited file is looked at. */
const PAUSE_MS = 120;

type Ran = Pick<CommandResult, 'line' | 'exitCode'>;

export interface LastCommand extends CommandResult {
  readonly before: Snapshot | undefined;
  readonly after: Snapshot | undefined;
}

/** A text that git is waiting for a person to edit. */
export interface PendingEdit extends EditRequest {
  /** Undefined closes the editor without saving, which git takes for its failure. */
  finish(text: string | undefined): void;
}

/** The terminal, as the buttons see it. */
export interface Keyboard {
  /** Types a line and Enter, and then an answer to each question that the command asks. */
  enter(line: string, answers: readonly string[]): Promise<CommandResult>;
  /** Types a line, and leaves Enter to the person. */
  suggest(line: string): void;
  focus(): void;
}

/** One store at work: its shell, and the state that all panels draw. */
export class Session {
  readonly pastLines = new PastLines(() =>
    this.git.storage === 'memory' ? undefined : `${this.git.name}:${this.snapshot?.top}`,
  );
  readonly shell: Shell;
  /** Undefined outside a repository, or in a broken one. */
  snapshot: Snapshot | undefined;
  /** How much the next snapshot holds. */
  detail: Detail = { graph: true, trees: true };
  /** Why a repository cannot be read. */
  problem: string | undefined;
  /** The undo history, newest first. Outside a repository it is that of the current directory. */
  past: readonly PastCommand[] = [];
  /** Saves what is typed in the editor. */
  readonly edits: Edits;
  foresight: Foresight | undefined;
  /** Whether the line that is being typed has no preview because it would ask a server. */
  needsServer = false;
  lastCommand: LastCommand | undefined;
  pendingEdit: PendingEdit | undefined;
  /** The absolute path of the file in the editor. */
  openPath: string | undefined;
  /** Set when a line has opened the file. The editor clears it as it takes the focus. */
  wantsEditorFocus = false;
  keyboard: Keyboard | undefined;
  /** Told of each line once the state shows its result. */
  onCommand: ((result: CommandResult) => void) | undefined;
  /** Awaited each time the repository has been read, before anyone is told. `ran` has ended since the last time. */
  onRead: ((ran: Ran | undefined) => Promise<void>) | undefined;
  /** Set while there is an editor panel, to bring it forward. */
  onOpenFile: (() => void) | undefined;

  private readonly listeners = new Set<() => void>();
  private readonly stopWatching: () => void;
  private lines: Promise<unknown> = Promise.resolve();
  private entering: Promise<unknown> = Promise.resolve();
  private reading: Promise<void> = Promise.resolve();
  private ran: Ran | undefined;
  private isReadQueued = false;
  private readTimer: ReturnType<typeof setTimeout> | undefined;
  private previewing = new AbortController();

  constructor(
    readonly git: Git,
    directory: string,
  ) {
    this.shell = new Shell(git, directory);
    this.edits = new Edits(git, () => this.snapshot?.top ?? this.shell.cwd);
    this.stopWatching = git.watch(() => {
      clearTimeout(this.readTimer);
      this.readTimer = setTimeout(() => void this.refresh(), PAUSE_MS);
    });
  }

  /** Calls `listener` after each change of state, until the returned function is called. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Makes a terminal the place where buttons type. */
  attach(keyboard: Keyboard | undefined): void {
    this.keyboard = keyboard;
    this.announce();
  }

  /** Runs a line for a button: typed into the terminal, if there is one. */
  enter(line: string, answers: readonly string[] = []): Promise<CommandResult> {
    if (this.keyboard) return this.keyboard.enter(line, answers);
    const left = [...answers];
    return this.execute(line, { write: () => undefined, onInput: () => left.shift() });
  }

  /** Runs a line once those before it have ended. */
  execute(line: string, console: Console): Promise<CommandResult> {
    const result = this.lines.then(() => this.executeNow(line, console));
    this.lines = result.catch(() => undefined);
    return result;
  }

  /** Tells of a line that has been entered, and will be handed to `execute` before `entering` resolves. */
  expectLine(entering: Promise<void>): void {
    this.entering = entering;
  }

  /** Resolves when the lines that have begun have ended. */
  async whenIdle(): Promise<void> {
    await this.entering;
    await this.lines;
  }

  /** Previews a line, unless another follows soon. */
  typing(line: string): void {
    this.previewing.abort();
    const { signal } = (this.previewing = new AbortController());
    const show = (foreseen: Foresight | 'needs-server' | undefined): void => {
      const needsServer = foreseen === 'needs-server';
      const foresight = needsServer ? undefined : foreseen;
      if (signal.aborted || (foresight === this.foresight && needsServer === this.needsServer)) return;
      this.foresight = foresight;
      this.needsServer = needsServer;
      this.announce();
    };
    show(undefined);
    if (line.trim() === '') return;
    setTimeout(() => signal.aborted || void foresee(this.shell, line, signal).then(show), PAUSE_MS);
  }

  openFile(path: string): void {
    this.openPath = path;
    this.onOpenFile?.();
    this.announce();
  }

  /** A path from the top of the work tree, as a git command in the current directory must be given it. */
  pathspec(path: string): string {
    const relative = relativePath(this.shell.cwd, resolvePath(this.snapshot?.top ?? '/', path));
    return /^:|[*?[\\]/.test(relative) ? `:(literal)${relative}` : relative;
  }

  /** Reads the repository again. Requests that come while one waits share it. */
  refresh(): Promise<void> {
    clearTimeout(this.readTimer);
    if (this.isReadQueued) return this.reading;
    this.isReadQueued = true;
    return (this.reading = this.reading.then(async () => {
      this.isReadQueued = false;
      const { ran } = this;
      this.ran = undefined;
      try {
        this.snapshot = await readSnapshot(this.git, this.shell.cwd, this.snapshot, this.detail);
        this.problem = undefined;
      } catch (error) {
        this.snapshot = undefined;
        this.problem =
          error instanceof GitError && error.code === 'not-a-repository' ? undefined : messageOf(error);
      }
      this.past =
        this.snapshot?.past ??
        (await this.git
          .repo(this.shell.cwd)
          .history.list()
          .catch(() => []));
      await this.onRead?.(ran);
      this.announce();
    }));
  }

  /** Stops following the store, which stays open. */
  close(): void {
    this.pendingEdit?.finish(undefined);
    this.previewing.abort();
    clearTimeout(this.readTimer);
    this.stopWatching();
    endIdleThreads();
    this.listeners.clear();
  }

  private async executeNow(line: string, console: Console): Promise<CommandResult> {
    this.typing('');
    await this.edits.whenSaved();
    const before = this.snapshot;
    const output = { stdout: '', stderr: '' };
    const exitCode = await this.shell.run(line, {
      ...console,
      write: (text, stream, coloured) => {
        output[stream] += coloured ? text.replace(/\x1b\[[\d;]*m/g, '') : text;
        console.write(text, stream, coloured);
      },
      onEdit: (request) => this.askForEdit(request),
      edit: this.onOpenFile && ((path) => this.editFile(path)),
    });
    this.pendingEdit = undefined;
    this.ran = { line, exitCode };
    await this.refresh();
    this.pastLines.note(before?.past, this.snapshot?.past);
    await breathe();
    const result = { line, exitCode, ...output };
    this.lastCommand = { ...result, before, after: this.snapshot };
    this.announce();
    this.onCommand?.(result);
    return result;
  }

  private editFile(path: string): void {
    this.wantsEditorFocus = true;
    this.openFile(path);
  }

  private askForEdit(request: EditRequest): Promise<string> {
    return new Promise((resolve, reject) => {
      const finish = (text: string | undefined): void => {
        this.pendingEdit = undefined;
        this.announce();
        if (text === undefined) reject(new Error('the editor was closed without saving'));
        else resolve(text);
      };
      this.pendingEdit = { ...request, finish };
      this.announce();
    });
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }
}
