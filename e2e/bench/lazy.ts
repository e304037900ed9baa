import * as fs from 'node:fs';
import { loadavg } from 'node:os';
import type { Arena, Contender } from './arena.ts';
import { figure, median, note, printSection, target, times, timing } from './report.ts';
import { git, regularFiles, SERVED } from './repositories.ts';

const NAME = 'lazy.git';
const MOST_BYTES = 1_000_000;

const WAYS: { title: string; contender: Contender; lazy: boolean }[] = [
  { title: 'Switchyard, `--depth=1 --lazy`', contender: 'switchyard', lazy: true },
  { title: 'Switchyard, `--depth=1`', contender: 'switchyard', lazy: false },
  { title: 'git, `--depth=1`', contender: 'git', lazy: false },
];

/** Serves a repository's HEAD as `main`, with filters. Its objects are borrowed, so it is only read. */
function publish(source: string) {
  const ask = (...argv: string[]) =>
    String(git(source, 'rev-parse', '--path-format=absolute', ...argv)).trim();
  const directory = `${SERVED}/${NAME}`;
  fs.rmSync(directory, { recursive: true, force: true });
  fs.mkdirSync(directory, { recursive: true });
  git(directory, 'init', '-q', '--bare');
  fs.writeFileSync(`${directory}/objects/info/alternates`, `${ask('--git-path', 'objects')}\n`);
  const shallow = ask('--git-path', 'shallow');
  if (fs.existsSync(shallow)) fs.copyFileSync(shallow, `${directory}/shallow`);
  git(directory, 'update-ref', 'refs/heads/main', ask('HEAD'));
  git(directory, 'config', 'uploadpack.allowFilter', 'true');
  return directory;
}

/** From a link to the first file: a shallow clone, and the read of the file in the middle of the tree. */
export async function measureLazyClone(arena: Arena, source: string, rounds: number) {
  const files = regularFiles(publish(source), 'main');
  const file = files[files.length >> 1];
  if (file === undefined) throw new Error(`${source} has no files`);
  const results = WAYS.map((way) => ({ ...way, ms: [] as number[], bytes: [] as number[] }));
  // The first round fills the caches of the browser and of the disk, and does not count.
  for (let round = 0; round <= rounds; round++) {
    for (const { title, contender, lazy, ms, bytes } of results) {
      note(`lazy clone, round ${round}: ${title}`);
      await arena.clear();
      const session = await arena.session(contender);
      await session.call('open', 'lazy');
      const start = arena.servedBytes;
      const result = await session.call('cloneAndRead', arena.urlOf(NAME), file.path, lazy);
      await session.close();
      if (String(result.value) !== file.oid) throw new Error(`${title} has read the wrong bytes`);
      if (round === 0) continue;
      ms.push(result.ms);
      bytes.push(arena.servedBytes - start);
    }
  }

  const [lazyMs = NaN, , nativeMs = NaN] = results.map(({ ms }) => median(ms));
  const lazyBytes = median(results[0]?.bytes);
  const targets = [
    target('Sooner than git', lazyMs < nativeMs),
    target('Under 1 MB', lazyBytes < MOST_BYTES),
  ];
  printSection(
    'A lazy clone',
    `A clone of ${figure(files.length)} files and the first read, at a load average of ${figure(loadavg()[0] ?? NaN)}. ${targets.join('. ')}.`,
    [
      ['', 'ms', 'Beside git', 'KB both ways'],
      ...results.map(({ title, ms, bytes }) => [
        title,
        timing(ms),
        times(median(ms) / nativeMs),
        figure(median(bytes) / 1000),
      ]),
    ],
  );
}
