import { wordingOf } from '../commandline/output/remarks.ts';
import type { Remote } from 'comlink';
import type { Streams } from './streams.ts';
import type { Surroundings } from './command.ts';
import { concatBytes } from '../primitives/bytes.ts';
import { fatal, refusal } from '../primitives/errors.ts';
import { resolvePath } from '../primitives/path.ts';
import { decodeText, encodeText } from '../primitives/text.ts';
import type {
  CallSettings,
  EditorFailure,
  EngineSettings,
  FetchReply,
  FetchStep,
  Host,
  Line,
  Notice,
  RunResult,
  Stream,
} from './protocol.ts';
import { fetchOnPage } from './fetch-on-page.ts';
import type {
  AuthResult,
  Credentials,
  EditRequest,
  HttpSettings,
  Progress,
} from '../repository/invocation.ts';

const PROGRESS_INTERVAL_MS = 50;

/** The worker's end of one call from the page: how a command reaches whoever called it. */
export class Call {
  readonly controller = new AbortController();
  /** Undefined for a typed call. */
  line: Line | undefined;
  private readonly printed: Record<Stream, string> = { stdout: '', stderr: '' };
  private notices: Notice[] = [];
  /** Output is decoded in runs, since a character may be split between two writes. */
  private undecoded: { stream: Stream; parts: (string | Uint8Array)[] } | undefined;
  private lastProgress = { phase: '', at: 0 };
  private flushing = false;
  private keptStdout: Uint8Array[] | undefined;

  constructor(
    private readonly host: Remote<Host>,
    readonly settings: CallSettings,
  ) {}

  surroundings({
    defaults,
    network,
    inherited,
  }: Pick<EngineSettings, 'defaults' | 'network' | 'inherited'>): Surroundings {
    const { cwd, env } = this.settings;
    const onEdit = this.callback<[EditRequest], unknown>('onEdit');
    return {
      cwd: resolvePath(inherited?.cwd ?? '/', cwd),
      env: { HOME: '/', ...inherited?.env, ...env, ...(network ? {} : { GIT_ALLOW_PROTOCOL: 'file' }) },
      overrides: [],
      defaults,
      signal: this.controller.signal,
      http: this.httpSettings(),
      edit: onEdit && (async (request) => editedText(await onEdit(request))),
      programs: undefined,
      warn: (what, level) => {
        for (const wording of wordingOf(what, level)) this.notify({ kind: 'warning', ...wording });
      },
      progress: (progress) => this.progress(progress),
      found: this.settings.callbacks.includes('onMatches')
        ? (files) => this.notify({ kind: 'matches', files })
        : undefined,
    };
  }

  streams(line: Line): Streams {
    const { stdin, interactive, columns } = line;
    this.line = line;
    const onInput = this.callback<[], unknown>('onInput');
    const nextLine = async (): Promise<string | undefined> => {
      const typed = await onInput?.();
      return typed === undefined || typed === null ? undefined : requireText('onInput', typed);
    };
    return {
      interactive,
      columns,
      write: (stream, data) => this.write(stream, data),
      stdin: asBytes(stdin),
      nextLine: onInput && nextLine,
    };
  }

  /** Stands in for one of the caller's functions, if it was given. */
  callback<A extends unknown[], R>(name: string): ((...args: A) => Promise<R>) | undefined {
    if (!this.settings.callbacks.includes(name)) return undefined;
    return async (...args) => {
      try {
        return (await this.ask(name, args)) as R;
      } catch (error) {
        const reason = error instanceof Error ? error.message : String(error);
        throw fatal('aborted', `${name} ended the command: ${reason}`);
      }
    };
  }

  ask(name: string, args: readonly unknown[]): Promise<unknown> {
    this.flush();
    return this.host.ask(this.settings.id, name, args);
  }

  /** Has all that goes to stdout added to the returned list, undecoded. */
  keepStdout(): readonly Uint8Array[] {
    return (this.keptStdout = []);
  }

  resultOf(exitCode: number): RunResult {
    this.flush();
    return { exitCode, ...this.printed };
  }

  /** Sends all that has been said so far. */
  flush(): void {
    this.flushing = false;
    this.decode();
    if (this.notices.length > 0) void this.host.notify(this.settings.id, this.notices);
    this.notices = [];
  }

  private httpSettings(): HttpSettings {
    const { headers, corsProxy, cookies, lfsDownloads, callbacks } = this.settings;
    const fetchStep = this.callback<[FetchStep], FetchReply>('fetch');
    return {
      headers,
      corsProxy,
      cookies,
      lfsDownloads,
      logins: new Map(),
      onAuth: this.callback<[string, string?], Credentials | undefined>('onAuth'),
      onAuthResult: this.callback<[AuthResult], undefined>('onAuthResult'),
      fetch: fetchStep && fetchOnPage(fetchStep),
      showsProgress: callbacks.includes('onProgress'),
    };
  }

  write(stream: Stream, data: string | Uint8Array): void {
    if (stream === 'stdout' && this.keptStdout) return void this.keptStdout.push(asBytes(data));
    if (this.undecoded?.stream !== stream) this.decode();
    (this.undecoded ??= { stream, parts: [] }).parts.push(data);
    if (this.settings.callbacks.includes('onOutput')) this.flushSoon();
  }

  private decode(): void {
    if (this.undecoded === undefined) return;
    const { stream, parts } = this.undecoded;
    const isText = parts.every((part) => typeof part === 'string');
    const text = isText ? parts.join('') : decodeText(concatBytes(parts.map(asBytes)));
    this.undecoded = undefined;
    this.printed[stream] += text;
    if (text !== '' && this.settings.callbacks.includes('onOutput')) {
      this.notices.push({ kind: 'output', stream, text });
    }
  }

  private progress(progress: Progress): void {
    if (!this.settings.callbacks.includes('onProgress')) return;
    const now = performance.now();
    const isMilestone = progress.phase !== this.lastProgress.phase || progress.loaded === progress.total;
    if (!isMilestone && now - this.lastProgress.at < PROGRESS_INTERVAL_MS) return;
    this.lastProgress = { phase: progress.phase, at: now };
    this.notify({ kind: 'progress', progress });
    // The work that it reports on may not yield for a long time.
    this.flush();
  }

  notify(notice: Notice): void {
    this.decode();
    this.notices.push(notice);
    this.flushSoon();
  }

  private flushSoon(): void {
    if (!this.flushing) queueMicrotask(() => this.flush());
    this.flushing = true;
  }
}

function asBytes(data: string | Uint8Array): Uint8Array {
  return typeof data === 'string' ? encodeText(data) : data;
}

function editedText(answer: unknown): string {
  const reason = (answer as EditorFailure | undefined)?.editorFailed;
  if (reason !== undefined) throw refusal('program-failed', reason);
  return requireText('onEdit', answer);
}

function requireText(callback: string, answer: unknown): string {
  if (typeof answer === 'string') return answer;
  throw fatal('invalid-argument', `${callback} must give a string, but gave ${typeof answer}`);
}
