import { LIMITS, limitExceeded } from '../../primitives/limits.ts';
import { Body } from '../../storage/body.ts';
import { Concatenation } from '../../storage/concatenation.ts';
import type { Spool } from '../../storage/spool.ts';

export const PIECE_BYTES = 8 * 1024 * 1024;
/** A pack of fewer whole pieces stays in memory, and is stored with its command. */
const PIECES_WORTH_SPOOLING = 2;

/** Bytes that are read while they may still be arriving. */
export interface PackSource {
  /** Some of the bytes from `offset` on, once there are any. None at the end. They are valid until the next `await`. */
  next(offset: number, most: number): Promise<Uint8Array>;
  /** Set while the download waits for the store. The indexer then waits too, to leave it the thread. */
  readonly backlog?: Promise<void> | undefined;
  /** All that has come so far. */
  body(): Body;
  readonly size: number;
}

export function checkPackSize(size: number): void {
  if (size > LIMITS.packBytes) throw limitExceeded("a pack's size in bytes", LIMITS.packBytes);
}

export function wholePack(bytes: Uint8Array): PackSource {
  checkPackSize(bytes.length);
  const body = Body.of(bytes);
  return { size: body.size, body: () => body, next: async (offset, most) => body.read(offset, most) };
}

/**
 * A pack that is being downloaded. It takes bytes as quickly as they can be stored, however far behind the indexer
 * is, since a browser keeps in memory what a page has not yet taken from a response.
 */
export class IncomingPack implements PackSource {
  size = 0;
  backlog: Promise<void> | undefined;
  private readonly pieces: Body[] = [];
  private open = new Uint8Array(0);
  private openLength = 0;
  /** How many pieces have been handed to the spool, and the storing of the last of them. */
  private spooled = 0;
  private spooling: Promise<void> = Promise.resolve();
  private ending: { failure?: unknown } | undefined;
  private wakeReader = (): void => undefined;

  constructor(private readonly spool?: Pick<Spool, 'keep'>) {}

  /** Copies the next bytes. Await it before the next call. */
  async write(bytes: Uint8Array): Promise<void> {
    this.throwIfFailed();
    checkPackSize(this.size + bytes.length);
    while (bytes.length > 0) {
      const part = bytes.subarray(0, PIECE_BYTES - this.openLength);
      this.append(part);
      bytes = bytes.subarray(part.length);
      if (this.openLength === PIECE_BYTES) await this.closePiece();
    }
    this.wakeReader();
  }

  async end(): Promise<void> {
    await this.spooling;
    this.throwIfFailed();
    this.ending = {};
    this.wakeReader();
  }

  /** Makes both the writer and the reader fail at their next call. */
  fail(failure: unknown): void {
    if (this.ending?.failure === undefined) this.ending = { failure };
    this.wakeReader();
  }

  async next(offset: number, most: number): Promise<Uint8Array> {
    while (offset >= this.size && this.ending === undefined) {
      await new Promise<void>((resolve) => (this.wakeReader = resolve));
    }
    this.throwIfFailed();
    return new Concatenation(this.parts()).read(offset, most);
  }

  body(): Body {
    return Body.joined(this.parts());
  }

  private parts(): Body[] {
    return [...this.pieces, Body.of(this.open.subarray(0, this.openLength))];
  }

  private append(part: Uint8Array): void {
    const needed = this.openLength + part.length;
    if (needed > this.open.length) {
      const wanted = this.pieces.length > 0 ? PIECE_BYTES : 4 * needed;
      const larger = new Uint8Array(Math.min(wanted, PIECE_BYTES));
      larger.set(this.open);
      this.open = larger;
    }
    this.open.set(part, this.openLength);
    this.openLength = needed;
    this.size += part.length;
  }

  /** One piece is stored while the next one fills. */
  private async closePiece(): Promise<void> {
    const { pieces, spool } = this;
    pieces.push(Body.of(this.open));
    this.open = new Uint8Array(0);
    this.openLength = 0;
    if (spool === undefined || pieces.length < PIECES_WORTH_SPOOLING) return;
    for (const piece of pieces.slice(this.spooled)) {
      this.backlog = this.spooling;
      await this.spooling;
      this.backlog = undefined;
      this.throwIfFailed();
      const at = this.spooled++;
      this.spooling = spool.keep(piece.read(0, piece.size)).then(
        (stored) => void (pieces[at] = stored),
        (failure: unknown) => this.fail(failure),
      );
    }
  }

  private throwIfFailed(): void {
    if (this.ending?.failure !== undefined) throw this.ending.failure;
  }
}
