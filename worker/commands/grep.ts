import { Contents } from '../diff/contents.ts';
import { functionStartTest } from '../diff/drivers.ts';
import { fatal } from '../primitives/errors.ts';
import { splitLines } from '../primitives/text.ts';
import { beginLongRead } from '../repository/long-read.ts';
import { Mode } from '../repository/objects/tree.ts';
import type { Repository } from '../repository/repository.ts';
import { workTreeAttributes, type Attributes } from '../repository/rules/attributes.ts';
import { describeLines, selectLines } from './grep/lines.ts';
import type { GrepFile, GrepOptions, GrepOutcome, SearchOptions } from './grep/options.ts';
import { Query, type Expression } from './grep/query.ts';
import { listSources } from './grep/sources.ts';
import { Texts } from './grep/texts.ts';

/** Finds the lines that match, and tells the caller of them as it goes. */
export async function grep(repo: Repository, options: GrepOptions): Promise<GrepOutcome> {
  const { patterns, and = [], not = [] } = options;
  if (patterns.length === 0) throw fatal('invalid-argument', 'no pattern given');
  const conditions = [...and, ...not.map((pattern) => ({ not: pattern }))];
  const alternatives = conditions.length === 0 ? patterns : [{ all: [{ any: patterns }, ...conditions] }];
  return search(repo, alternatives, options);
}

/** Finds the lines that any of some expressions matches. */
export async function search(
  repo: Repository,
  alternatives: readonly Expression[],
  options: SearchOptions,
): Promise<GrepOutcome> {
  const { invocation } = repo;
  const pacer = await beginLongRead(invocation);
  const { report = 'lines', limit = Infinity, maxCount = -1 } = options;
  const query = new Query(alternatives, options);
  const index = repo.readIndex();
  const sources = listSources(repo, index, options);
  // A download makes the command run again, so all that could cause one comes before the first match is told.
  const attributes = workTreeAttributes(repo, index);
  const declaredBinary: (boolean | undefined)[] = [];
  await pacer.each(sources, ({ path }) => declaredBinary.push(isDeclaredBinary(repo, attributes, path)));

  const contents = new Contents(repo);
  const texts = new Texts(repo);
  const files: GrepFile[] = [];
  let told = 0;
  const tell = (): void => {
    if (told < files.length) invocation.found?.(files.slice(told));
    told = files.length;
  };
  pacer.beforePause = tell;
  const namesOnly = report === 'files' || report === 'files-without';
  const mostInFile = Math.min(maxCount < 0 ? Infinity : maxCount, namesOnly ? 1 : Infinity);
  let room = limit;
  for (const [at, source] of sources.entries()) {
    if (room <= 0) break;
    if (pacer.isDue) await pacer.pause();
    const declared = options.binary === 'text' ? false : declaredBinary[at];
    const skipsBinary = options.binary === 'skip';
    const file = declared && skipsBinary ? undefined : texts.read(source, !skipsBinary || declared === false);
    const binary = declared ?? file?.looksBinary ?? false;
    if (file?.text === undefined || (binary && skipsBinary)) continue;

    const selected = await selectLines(file.text, query, options, Math.min(mostInFile, room), pacer);
    if (selected === undefined) continue;
    const isReported = report === 'files-without' ? selected.length === 0 : selected.length > 0;
    if (!isReported) continue;
    const startsFunction =
      options.showFunction || options.functionContext
        ? functionStartTest(contents, { path: source.path, mode: Mode.file })
        : undefined;
    const lines =
      report === 'lines' && !binary
        ? await describeLines(splitLines(file.text), selected, query, options, pacer, startsFunction)
        : [];
    files.push({ path: source.path, revision: source.revision, binary, count: selected.length, lines });
    room -= Math.max(selected.length, 1);
  }
  tell();
  return { files, reachedLimit: room <= 0 };
}

/** What the `diff` attribute says. Undefined leaves it to the content. */
function isDeclaredBinary({ config }: Repository, attributes: Attributes, path: string): boolean | undefined {
  const driver = path === '' ? undefined : attributes.of(path).get('diff');
  if (driver === undefined) return undefined;
  return typeof driver === 'boolean' ? !driver : config.bool(`diff.${driver}.binary`);
}
