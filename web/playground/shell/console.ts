import type { RunOptions, Stream } from '../../client/index.ts';

/** The exit code of a line that was stopped. */
export const INTERRUPTED = 130;

/** Output in which every escape sequence is known to be one of git's colours is `coloured`. */
export type Write = (text: string, stream: Stream, coloured?: boolean) => void;

export interface Paging {
  /** Fires when the reader has seen enough. */
  readonly signal: AbortSignal;
  /** Tells that all of the report has been written. */
  end(): void;
}

/** Whoever a line is run for. `env` holds variables for git, which the shell's own override. */
export interface Console extends Pick<RunOptions, 'signal' | 'env' | 'onInput' | 'onEdit' | 'onProgress'> {
  /** The terminal's width. Without one, the output is as for a script. */
  readonly columns?: number | undefined;
  readonly write: Write;
  /** Takes the place of `write` for output that may not be text. */
  readonly writeBytes?: ((bytes: Uint8Array, stream: Stream) => void) | undefined;
  /** Resolves when what was written has been shown. A script waits for that before it prints more. */
  drained?(): Promise<void>;
  /** Called before a report, such as a log, that is to be read from its start. */
  page?(): Paging;
  /** The lines that were typed before, oldest first. */
  readonly history?: readonly string[];
  clear?(): void;
  /** Opens a file in the editor, and does not wait. */
  readonly edit?: ((path: string) => void) | undefined;
}
