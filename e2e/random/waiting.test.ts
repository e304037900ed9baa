// While each kind of prompt waits, two instances write files and run commands at random. The command must ask just
// what it asks when nothing happens, and then either land whole beside those changes, or leave them alone.
import { expect, test } from 'vitest';
import { runInStore } from '../../worker/engine/run-in-store.ts';
import { splitWords } from '../../worker/primitives/shell-words.ts';
import { decodeText, encodeText } from '../../worker/primitives/text.ts';
import { readText, writeText } from '../../worker/storage/files.ts';
import type { FsCall } from '../../worker/storage/fs-protocol.ts';
import { MemoryDatabase } from '../../worker/storage/memory-store.ts';
import type { Store } from '../../worker/storage/store.ts';
import { invocationAt, runEngine } from '../oracle/engine.ts';
import { ENV } from '../oracle/native.ts';
import { instanceOn, pictureOf, type Picture } from '../storage/picture.ts';
import { keptFiles, personAt, prepare, PROMPTS, type Prompt } from './prompts.ts';
import { Random } from './random.ts';

// WAITING_SEEDS=200 makes a long run. Each seed is tried with every prompt.
const SEEDS = Number(process.env.WAITING_SEEDS ?? 6);
const FIRST = Number(process.env.WAITING_FIRST ?? 0);

const PATHS = ['a', 'b', 'c', 't', 'notes', 'u1', 'u2', '.env', 'new'];
const HARMLESS = ['status', 'diff', 'branch other', 'tag v2', 'config user.name Other', 'undo --clear'];
const LINES =
  `add PATH; add -A; commit -am meanwhile; commit --amend -m again; switch topic; switch -c other; reset --hard;
  reset HEAD~; restore PATH; rm -f PATH; stash -u; clean -f; branch -f topic; branch -D topic; tag v1; merge topic;
  pack-refs --all; gc --prune=now; undo`.split(/;\s+/);

/** What says nothing of the work, and may be either side's. */
const TRACES = /^\.git\/(typed|ORIG_HEAD|COMMIT_EDITMSG)/;

const isReflog = (path: string) => path.startsWith('.git/logs/');
const run = (store: Store, line: string) => runEngine('/app', splitWords(line), { store });

async function build(isDirty: boolean) {
  const database = new MemoryDatabase();
  const store = instanceOn(database);
  const write = (path: string, text: string) =>
    store.transact((volume) => writeText(volume, `/app/${path}`, text));
  await write('notes', '');
  await prepare({ write, out: async (line) => (await run(store, line)).stdout }, { isDirty });
  return database;
}

const STARTS = { dirty: await build(true), clean: await build(false) };

function prepared({ isDirty }: Prompt) {
  const records = structuredClone({ ...STARTS[isDirty ? 'dirty' : 'clean'] });
  const database = Object.assign(new MemoryDatabase(), records);
  return { store: instanceOn(database), other: instanceOn(database), database };
}

async function answer(store: Store, prompt: Prompt, meanwhile: () => unknown) {
  const person = personAt(prompt, meanwhile);
  const write = (_stream, data) => person.onOutput(typeof data === 'string' ? data : decodeText(data));
  const exitCode = await runInStore(
    store,
    invocationAt('/app', { edit: person.onEdit, env: { ...ENV, GIT_EDITOR: undefined, EDITOR: undefined } }),
    { interactive: false, columns: 80, write, nextLine: person.onInput },
    splitWords(prompt.line),
  );
  return { exitCode, person, ending: person.transcript.slice(person.seen.length) };
}

/** Every file's content, with the index's entries in place of its bytes, and the text of each reflog. */
async function stateOf(store: Store): Promise<Picture> {
  const files = Object.entries(await pictureOf(store, '/app'));
  const telling = files.filter(([path, content]) => content !== 'directory' && !TRACES.test(path));
  const state = { ...Object.fromEntries(telling), '.git/index': (await run(store, 'ls-files -s')).stdout };
  await store.transact((volume) => {
    for (const path of Object.keys(state).filter(isReflog)) state[path] = readText(volume, `/app/${path}`);
  });
  return state;
}

function disturb(random: Random, store: Store) {
  const path = `/app/${random.pick(PATHS)}`;
  const to = `/app/${random.pick(PATHS)}`;
  const call = (it: FsCall) => store.callFs([it]);
  return random.weighted<Promise<unknown>>(
    [6, () => call({ method: 'writeFile', path, data: encodeText(`${random.between(0, 99)}\n`) })],
    [1, () => call({ method: 'unlink', path })],
    [1, () => call({ method: 'rename', path, to })],
    [1, () => call({ method: 'chmod', path, mode: 0o755 })],
    [3, () => run(store, random.pick(HARMLESS))],
    [3, () => run(store, random.pick(LINES).replace('PATH', random.pick(PATHS)))],
  );
}

const changedPaths = (a: Picture, b: Picture) =>
  Object.keys({ ...a, ...b }).filter((path) => a[path] !== b[path]);

const endings = { landed: 0, refused: 0 };

test.each(PROMPTS.map((prompt, at) => [prompt.line, prompt, at] as const))(
  'whatever happens while `%s` waits',
  async (_line, prompt, at) => {
    const quiet = prepared(prompt);
    const base = await stateOf(quiet.store);
    const undisturbed = await answer(quiet.store, prompt, () => undefined);
    expect(undisturbed.exitCode, undisturbed.ending).toBe(0);
    const ours = await stateOf(quiet.store);
    const written = changedPaths(base, ours);

    for (let seed = FIRST; seed < FIRST + SEEDS; seed++) {
      const random = new Random(seed * PROMPTS.length + at);
      const { store, other, database } = prepared(prompt);
      let theirs = base;
      const { exitCode, person, ending } = await answer(store, prompt, async () => {
        const steps = random.between(0, Math.ceil(4 / undisturbed.person.questions));
        for (let step = 0; step < steps; step++) await disturb(random, random.pick([store, other]));
        theirs = await stateOf(other);
      });
      const note = `seed ${seed}: ${ending}`;
      const stored = instanceOn(database);
      const changed = changedPaths(base, theirs);
      expect(person.seen, note).toBe(undisturbed.person.seen);

      if (exitCode === 0) {
        endings.landed++;
        expect(ending, note).toBe(undisturbed.ending);
        const overwritten = written.filter(
          (path) => !isReflog(path) && changed.includes(path) && ours[path] !== theirs[path],
        );
        expect(overwritten, note).toEqual([]);
        expect(changed, note).not.toContain('.git/HEAD');
        const both = { ...theirs, ...Object.fromEntries(written.map((path) => [path, ours[path]])) };
        for (const path of written.filter(isReflog)) {
          both[path] = (theirs[path] ?? '') + ours[path].slice(base[path]?.length);
        }
        expect(await stateOf(stored), note).toEqual(both);
        expect((await run(stored, 'fsck --no-dangling')).exitCode, note).toBe(0);
        const byStamps = await run(stored, 'diff');
        await run(stored, `read-tree ${(await run(stored, 'write-tree')).stdout}`);
        expect(byStamps, note).toEqual(await run(stored, 'diff'));
      } else {
        endings.refused++;
        expect(await stateOf(stored), note).toEqual(theirs);
        const named = [...ending.matchAll(/^\t(.*)$/gm)].map((match) => match[1]);
        expect(named, note).not.toEqual([]);
        const isCause = (path: string) =>
          path.startsWith('.git/')
            ? changed.some((it) => it.startsWith(path) || it === '.git/packed-refs')
            : changed.includes(path) && written.includes(path);
        expect(named.filter(isCause), note).toEqual(named);
        const kept = await stored.transact((volume) =>
          keptFiles(ending).map((path) => readText(volume, `/app/${path}`)),
        );
        expect(kept, note).toEqual([
          ...person.edits,
          ...(prompt.lines ? [`${prompt.lines.join('\n')}\n`] : []),
        ]);
      }
    }
  },
  SEEDS * 5000,
);

test('the random changes led to both endings', () => {
  const cases = endings.landed + endings.refused;
  expect(Math.min(endings.landed, endings.refused)).toBeGreaterThan(cases / 10);
});
