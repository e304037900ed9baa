import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { imported } from '../../e2e/oracle/imported.ts';
import { situation } from '../../e2e/oracle/oracle.ts';

const COMMITS = 20;

/** Only the oldest commit and the newest change `rare`. Each of the others adds a file. */
const history = situation(`
  put rare old; git add rare; git commit -qm first
  for n in $(seq ${COMMITS}); do commit "add $n" file$n; done
  echo new >> rare; git commit -qam last
`);

/** Makes a pause due at every chance, and holds a read at its first one until `release`. */
function holdAtFirstPause() {
  let clock = performance.now();
  const now = vi.spyOn(performance, 'now').mockImplementation(() => (clock += 10));
  const real = setImmediate;
  const hold = { pauses: 0, release: () => undefined, reached: Promise.resolve() };
  hold.reached = new Promise((reached) => {
    vi.stubGlobal('setImmediate', (resume) => {
      if (hold.pauses++ > 0) return real(resume);
      hold.release = () => void real(resume);
      reached();
    });
  });
  onTestFinished(() => now.mockRestore());
  return hold;
}

afterEach(() => vi.unstubAllGlobals());

const line =
  (words: string) =>
  ({ git }, signal) =>
    git.run(words.split(' '), { cwd: '/app', signal });

const READS = {
  'file.blame': ({ repo }, signal) => repo.file.blame({ path: 'rare', signal }),
  grep: ({ repo }, signal) => repo.grep({ patterns: ['e'], signal }),
  "a file's log": ({ repo }, signal) => repo.log({ paths: ['rare'], signal }),
  'a search of messages': ({ repo }, signal) => repo.log({ message: 'last', signal }),
  'git log -S': line('log -Snew'),
  'git log -L': line('log -L1,:rare'),
  'git rev-list': line('rev-list --count HEAD -- rare'),
  'git shortlog': line('shortlog HEAD'),
  'git blame': line('blame rare'),
  'git grep': line('grep -c e'),
};

describe.each(Object.entries(READS))('%s', (_name, read) => {
  test('lets all else go on, and tells of the files as they were at its start', async () => {
    const app = await imported(history.fresh());
    // This is another store, as a log would go on from the walk that it has kept.
    const expected = await read(await imported(history.fresh()));
    const hold = holdAtFirstPause();
    const reading = read(app);
    await hold.reached;

    await app.write('rare', 'saved\n');
    expect((await app.repo.status()).changes).toMatchObject([{ path: 'rare' }]);
    await app.out('commit -qam meanwhile');
    await app.repo.undo();
    await app.out(`reset -q --hard HEAD~${COMMITS + 1}`);
    await app.out('reflog expire --expire=now --all');
    await app.out('gc -q --prune=now');
    await app.repo.history.clear();

    hold.release();
    expect(await reading).toEqual(expected);
    expect(hold.pauses).toBeGreaterThanOrEqual(COMMITS / 4);
    expect(await app.read('rare')).toBe('old\n');
    expect(await read(app)).not.toEqual(expected);
  });

  test('ends at the pause in which it is aborted', async () => {
    const app = await imported(history.fresh());
    const hold = holdAtFirstPause();
    const controller = new AbortController();
    const reading = read(app, controller.signal);
    await hold.reached;
    controller.abort();
    await app.repo.head();
    hold.release();
    await expect(reading).rejects.toMatchObject({ code: 'aborted' });
    expect(hold.pauses).toBe(1);
  });
});

test('a long read sees the write before it and not the one after it, though none is awaited', async () => {
  const { repo, write } = await imported(history.fresh());
  const [, { files }] = await Promise.all([
    write('rare', 'word before\n'),
    repo.grep({ patterns: ['word'] }),
    write('rare', 'word after\n'),
  ]);
  expect(files).toMatchObject([{ lines: [{ text: 'word before' }] }]);
});

test('a long read stores its --output, though HEAD has moved meanwhile', async () => {
  const app = await imported(history.fresh());
  const hold = holdAtFirstPause();
  const reading = app.out('log --format=%s --output=listed -- rare');
  await hold.reached;
  await app.out('commit -q --allow-empty -m meanwhile');
  hold.release();
  await reading;
  expect(await app.read('listed')).toBe('last\nfirst\n');
});

test('closing waits for a long read', async () => {
  const { git, repo } = await imported(history.fresh());
  const hold = holdAtFirstPause();
  const reading = repo.file.blame({ path: 'rare' });
  await hold.reached;
  const closing = git.close();
  await new Promise((resolve) => setTimeout(resolve, 20));
  hold.release();
  expect((await reading).lines).toHaveLength(2);
  await closing;
});

test("a long read in a group sees the group's changes", async () => {
  const { git } = await imported(history.fresh());
  const { files } = await git.group(async (inside) => {
    await inside.fs.promises.writeFile('/app/rare', 'word\n');
    return inside.repo('/app').grep({ patterns: ['word'] });
  });
  expect(files).toMatchObject([{ path: 'rare' }]);
});
