import * as fs from 'node:fs';
import type { Terminal } from '../../worker/commandline/cli.ts';
import { inputFrom } from '../../worker/commandline/input.ts';
import { systemPrograms } from '../../worker/node/programs.ts';
import { runOnDisk } from '../../worker/node/run-on-disk.ts';
import { concatBytes } from '../../worker/primitives/bytes.ts';
import { decodeText, encodeText } from '../../worker/primitives/text.ts';
import { blobReader } from '../../worker/repository/objects/blob-reader.ts';
import { openRepository } from '../../worker/repository/discovery.ts';
import type { Invocation } from '../../worker/repository/invocation.ts';
import { runInStore } from '../../worker/engine/run-in-store.ts';
import { openMemoryStore } from '../../worker/storage/memory-store.ts';
import type { Store } from '../../worker/storage/store.ts';
import { hostEditorFor } from './host-editor.ts';
import { ENV, type NativeOptions, type Output } from './native.ts';
import { copyTree, disk } from './snapshot.ts';

/** An invocation on the disk, for calling typed commands in a test. */
export function invocationAt(cwd: string, changes: Partial<Invocation> = {}): Invocation {
  return {
    volume: disk,
    cwd,
    env: ENV,
    overrides: [],
    defaults: [],
    now: Date.now(),
    signal: undefined,
    http: {},
    edit: undefined,
    programs: undefined,
    warn: () => undefined,
    progress: () => undefined,
    outside: (_question, answer) => answer(),
    ...changes,
  };
}

export function repositoryIn(cwd: string, changes: Partial<Invocation> = {}) {
  return openRepository(invocationAt(cwd, changes));
}

/** Runs a line with the engine, in this process: on the disk, or in a store as the browser does. */
export async function runEngine(
  cwd: string,
  argv: string[],
  { env: extra, stdin = '', store }: NativeOptions & { store?: Store } = {},
): Promise<Output> {
  const written = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
  const bytesOf = (data: string | Uint8Array) => (typeof data === 'string' ? encodeText(data) : data);
  const terminal: Terminal = {
    interactive: false,
    columns: 80,
    write: (stream, data) => written[stream].push(bytesOf(data)),
    ...inputFrom(bytesOf(stdin)),
  };
  const env = { ...ENV, ...extra };
  const exitCode = store
    ? await runInStore(
        store,
        invocationAt(cwd, { env, edit: hostEditorFor(argv, env) }),
        { ...terminal, stdin: bytesOf(stdin) },
        argv,
      )
    : await runOnDisk({ cwd, env, programs: systemPrograms(terminal, false) }, terminal, argv);
  const [stdout = '', stderr = ''] = [written.stdout, written.stderr].map((parts) =>
    decodeText(concatBytes(parts)),
  );
  return { exitCode, stdout, stderr };
}

/** A memory store that holds a copy of a directory at the same path, and the tests' global config. */
export async function storeFrom(root: string) {
  const store = openMemoryStore(blobReader);
  await store.transact((volume) => [root, ENV.HOME ?? ''].forEach((path) => copyTree(disk, volume, path)));
  return store;
}

/** Replaces a directory on the disk with what a store holds at its path. */
export async function storeToDisk(store: Store, root: string) {
  fs.rmSync(root, { recursive: true });
  await store.transact((volume) => copyTree(volume, disk, root));
}
