import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes, toHex } from '../../primitives/bytes.ts';
import type { ErrorCode } from '../../primitives/error-codes.ts';
import { fatal, GitError } from '../../primitives/errors.ts';
import { encodeText } from '../../primitives/text.ts';
import type { Pointer } from '../../repository/convert/lfs-pointer.ts';
import type { HttpClient } from '../http-client.ts';
import type { Answer } from '../http-request.ts';
import { encodeBatch, notUnderstood, parseBatch, type Actions, type Link, type Operation } from './batch.ts';

/** GitHub takes no more in one request. */
const BATCH_OBJECTS = 100;
const MOST_ANSWER_BYTES = 16 * 1024 * 1024;
const MEDIA_TYPE = 'application/vnd.git-lfs+json';
const JSON_HEADERS = { accept: MEDIA_TYPE, 'content-type': MEDIA_TYPE };
/** Failures that a fresh link may not meet, as when the first has expired. */
const WORTH_RETRYING: readonly ErrorCode[] = ['unauthorized', 'forbidden', 'connection-lost', 'server-error'];

export interface TransferSettings {
  /** The remote's ref that the objects belong to. Some servers give access by it. */
  readonly ref: string | undefined;
  readonly concurrency: number;
  /** Hears of each further part that has been transferred. */
  readonly onBytes: (count: number) => void;
}

/** By object id, what its transfer gave, or why it failed. */
export type Results<T> = Map<string, T | GitError>;

/** A server that speaks the batch API, with basic transfers. It never touches the volume. */
export class LfsServer {
  constructor(
    readonly url: URL,
    private readonly client: HttpClient,
    /** Stands in for the usual advice when the server wants credentials. */
    private readonly loginHint?: string,
  ) {}

  /** Each content that it gives has the hash and size of its pointer. */
  download(pointers: readonly Pointer[], settings: TransferSettings): Promise<Results<Uint8Array>> {
    return this.transferAll('download', pointers, settings, async (pointer, { transfer }) => {
      if (transfer === undefined) throw notUnderstood('it gave no link to download from');
      const { url, headers: secrets } = transfer;
      const { answer } = await this.client.send({ url, method: 'GET', secrets, repeatable: true });
      return readContent(answer, pointer, settings.onBytes);
    });
  }

  /** `read` is called only for what the server lacks. The result tells whether the object had to be sent. */
  upload(
    pointers: readonly Pointer[],
    settings: TransferSettings,
    read: (pointer: Pointer) => Uint8Array<ArrayBuffer>,
  ): Promise<Results<boolean>> {
    return this.transferAll('upload', pointers, settings, async (pointer, { transfer, verify }) => {
      if (transfer !== undefined) {
        await this.send('PUT', transfer, { 'content-type': 'application/octet-stream' }, read(pointer));
        const { oid, size } = pointer;
        if (verify) await this.send('POST', verify, JSON_HEADERS, encodeText(JSON.stringify({ oid, size })));
      }
      settings.onBytes(pointer.size);
      return transfer !== undefined;
    });
  }

  private async send(
    method: 'PUT' | 'POST',
    { url, headers: secrets }: Link,
    defaults: Readonly<Record<string, string>>,
    body: Uint8Array<ArrayBuffer>,
  ): Promise<void> {
    const headers = Object.fromEntries(Object.entries(defaults).filter(([name]) => !(name in secrets)));
    const { answer } = await this.client.send({ url, method, headers, secrets, body, repeatable: true });
    answer.discard();
  }

  /** Links expire, so each batch is asked for only when the last is done. If one is refused, so is all the rest. */
  private async transferAll<T>(
    operation: Operation,
    pointers: readonly Pointer[],
    { ref, concurrency }: TransferSettings,
    transfer: (pointer: Pointer, actions: Actions) => Promise<T>,
  ): Promise<Results<T>> {
    const results: Results<T> = new Map();
    /** Gives the objects that deserve another try. */
    const attempt = async (batch: readonly Pointer[]): Promise<Pointer[]> => {
      const answers = await this.askFor(operation, batch, ref);
      const again: Pointer[] = [];
      await inParallel(batch, concurrency, async (pointer) => {
        const actions = answers.get(pointer.oid) ?? notUnderstood('its answer leaves the object out');
        if (actions instanceof GitError) return void results.set(pointer.oid, actions);
        const result = await transfer(pointer, actions).catch(asFailure);
        results.set(pointer.oid, result);
        if (result instanceof GitError && WORTH_RETRYING.includes(result.code)) again.push(pointer);
      });
      return again;
    };

    try {
      for (let start = 0; start < pointers.length; start += BATCH_OBJECTS) {
        const again = await attempt(pointers.slice(start, start + BATCH_OBJECTS));
        if (again.length > 0) await attempt(again);
      }
    } catch (error) {
      const failure = asFailure(error);
      for (const { oid } of pointers) if (!results.has(oid)) results.set(oid, failure);
    }
    return results;
  }

  private async askFor(
    operation: Operation,
    pointers: readonly Pointer[],
    ref: string | undefined,
  ): Promise<Results<Actions>> {
    const url = new URL(this.url);
    url.pathname = url.pathname.replace(/\/*$/, '/objects/batch');
    try {
      const { answer } = await this.client.send({
        url,
        method: 'POST',
        headers: JSON_HEADERS,
        body: encodeBatch(operation, pointers, ref),
        harmlessBody: encodeBatch(operation, [], ref),
        repeatable: true,
      });
      return parseBatch(await readAnswer(answer), operation, url);
    } catch (error) {
      throw error instanceof GitError ? this.explained(error) : error;
    }
  }

  private explained(error: GitError): GitError {
    const { code, message } = error;
    if (code === 'unauthorized' && this.loginHint) return fatal(code, message, { hint: this.loginHint });
    if (code !== 'remote-not-found') return error;
    return fatal(code, `no LFS server answers at '${this.url.origin}${this.url.pathname}'`, {
      hint: 'Check that the host has Git LFS switched on for this repository, or set lfs.url.',
    });
  }
}

/** An abort, or a fault of ours, ends the command. Any other error concerns one transfer. */
export function asFailure(error: unknown): GitError {
  if (error instanceof GitError && error.code !== 'aborted' && error.code !== 'closed') return error;
  throw error;
}

export function wrongContent(whose: string): GitError {
  return fatal('corrupt-object', `${whose} content does not have the hash and size that the pointer names`);
}

async function readContent(
  answer: Answer,
  { oid, size }: Pointer,
  onBytes: TransferSettings['onBytes'],
): Promise<Uint8Array> {
  const content = new Uint8Array(size);
  const hash = sha256.create();
  let filled = 0;
  try {
    for (let chunk = await answer.nextChunk(); chunk; chunk = await answer.nextChunk()) {
      if (filled + chunk.length > size) throw wrongContent("the server's");
      content.set(chunk, filled);
      hash.update(chunk);
      filled += chunk.length;
      onBytes(chunk.length);
    }
    if (filled !== size || toHex(hash.digest()) !== oid) throw wrongContent("the server's");
    return content;
  } catch (error) {
    answer.discard();
    onBytes(-filled);
    throw error;
  }
}

async function readAnswer(answer: Answer): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let chunk = await answer.nextChunk(); chunk; chunk = await answer.nextChunk()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MOST_ANSWER_BYTES) {
      answer.discard();
      throw notUnderstood('its answer is too long');
    }
  }
  return concatBytes(chunks);
}

async function inParallel<T>(
  items: readonly T[],
  count: number,
  work: (item: T) => Promise<void>,
): Promise<void> {
  const queue = items.values();
  const drain = async (): Promise<void> => {
    for (const item of queue) await work(item);
  };
  await Promise.all(Array.from({ length: Math.min(count, items.length) }, drain));
}
