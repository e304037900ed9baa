import type { Differ } from '../../../diff/differ.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { tallies } from '../../../diff/tallies.ts';
import { fatal } from '../../../primitives/errors.ts';
import { leadingDirectories } from '../../../primitives/path.ts';
import { compareText } from '../../../primitives/text.ts';
import { Fingerprint } from '../../../diff/similarity.ts';
import type { DiffStyle } from './format.ts';

type Measure = 'changes' | 'lines' | 'files';

/** A directory with changes in or below it. */
interface Directory {
  /** Whether a changed file lies in the directory itself. */
  hasFiles: boolean;
  subdirectories: number;
  /** The changes that count towards it. */
  weight: number;
}

/** Each directory's share of a change, for `--dirstat`. */
export function dirstatText(style: DiffStyle, differ: Differ, pairs: readonly FilePair[]): string {
  const { measure, cumulative, leastTenths } = readParameters(
    `${style.cli.config.get('diff.dirstat') ?? ''},${style.dirstat}`,
  );
  const directories = new Map<string, Directory>();
  const directoryAt = (path: string): Directory => {
    const directory = directories.get(path) ?? { hasFiles: false, subdirectories: 0, weight: 0 };
    directories.set(path, directory);
    return directory;
  };
  let total = 0;
  for (const pair of pairs) {
    const weight = weightOf(differ, pair, measure);
    const directory = directoryAt(parentOf(pair.path));
    directory.hasFiles = true;
    directory.weight += weight;
    total += weight;
  }

  let out = '';
  const paths = new Set(pairs.flatMap(({ path }) => leadingDirectories(path)));
  for (const path of [...paths].map((it) => `${it}/`).sort(innerFirst)) {
    const { hasFiles, subdirectories, weight } = directoryAt(path);
    const tenths = Math.floor((weight * 1000) / total);
    // A directory with nothing but one subdirectory would only repeat that one's line.
    const isListed = (hasFiles || subdirectories > 1) && weight > 0 && tenths >= leastTenths;
    if (isListed) out += `${(tenths / 10).toFixed(1).padStart(6)}% ${path}\n`;
    const parent = directoryAt(parentOf(path));
    parent.subdirectories++;
    if (cumulative || !isListed) parent.weight += weight;
  }
  return out;
}

/** The directory that holds a file or a directory, with its final slash. */
function parentOf(path: string): string {
  return path.replace(/[^/]*\/?$/, '');
}

/** The order of paths, except that a directory comes after those inside it. */
function innerFirst(a: string, b: string): number {
  if (a.startsWith(b)) return -1;
  if (b.startsWith(a)) return 1;
  return compareText(a, b);
}

/** `leastTenths` is the smallest share that is listed, in tenths of a percent. */
function readParameters(text: string): { measure: Measure; cumulative: boolean; leastTenths: number } {
  const read = { measure: 'changes' as Measure, cumulative: false, leastTenths: 30 };
  for (const word of text.split(',').filter(Boolean)) {
    if (word === 'changes' || word === 'lines' || word === 'files') read.measure = word;
    else if (word === 'cumulative' || word === 'noncumulative') read.cumulative = word === 'cumulative';
    else if (/^\d+(\.\d*)?$/.test(word)) read.leastTenths = Math.floor(Number(`${word}e1`));
    else {
      const problem = /^\d/.test(word)
        ? 'Failed to parse dirstat cut-off percentage'
        : 'Unknown dirstat parameter';
      throw fatal(
        'invalid-argument',
        `Failed to parse --dirstat/-X option parameter:\n  ${problem} '${word}'\n`,
      );
    }
  }
  return read;
}

/** How much a file changed. In `lines`, a binary file has one for each 64 bytes. */
function weightOf(differ: Differ, pair: FilePair, measure: Measure): number {
  if (measure === 'lines') {
    const [{ added = 0, removed = 0, binary = false } = {}] = tallies(differ, [pair]);
    return binary ? Math.ceil((added + removed) / 64) : added + removed;
  }
  if (pair.before?.oid === pair.after?.oid) return 0;
  if (measure === 'files') return 1;
  const texts = differ.textsOf(pair);
  const from = new Fingerprint(texts.before);
  const to = new Fingerprint(texts.after);
  return Math.max(from.size + to.size - 2 * from.sharedBytes(to), 1);
}
