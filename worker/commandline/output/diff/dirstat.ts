import type { Differ } from '../../../diff/differ.ts';
import type { FilePair } from '../../../diff/pairs.ts';
import { fatal } from '../../../primitives/errors.ts';
import { Fingerprint } from '../../../diff/similarity.ts';
import { byPath } from '../../../repository/objects/tree-walk.ts';
import type { DiffStyle } from './format.ts';
import { tallies } from './stat.ts';

type Measure = 'changes' | 'lines' | 'files';

interface Damage {
  readonly path: string;
  readonly amount: number;
}

/** Each directory's share of a change, for `--dirstat`. */
export function dirstatText(style: DiffStyle, differ: Differ, pairs: readonly FilePair[]): string {
  const { measure, cumulative, limit } = readParameters(
    `${style.cli.config.get('diff.dirstat') ?? ''},${style.dirstat}`,
  );
  const files = pairs
    .map((pair) => ({ path: pair.path, amount: damageOf(differ, pair, measure) }))
    .sort(byPath);
  const total = files.reduce((sum, { amount }) => sum + amount, 0);
  let out = '';

  /** Prints what lies in a directory, and gives what is left to count towards its parent. */
  function report(directory: string, inside: readonly Damage[]): number {
    const subdirectoryOf = ({ path }: Damage): string =>
      path.slice(0, path.indexOf('/', directory.length) + 1);
    const parts = [...new Set(inside.map(subdirectoryOf))];
    let sum = 0;
    for (const part of parts) {
      const members = inside.filter((file) => subdirectoryOf(file) === part);
      sum += part === '' ? members.reduce((all, { amount }) => all + amount, 0) : report(part, members);
    }
    const permille = Math.floor((sum * 1000) / total);
    const onlyPassesOn = parts.length === 1 && parts[0] !== '';
    if (directory === '' || onlyPassesOn || sum === 0 || permille < limit) return sum;
    out += `${(permille / 10).toFixed(1).padStart(6)}% ${directory}\n`;
    return cumulative ? sum : 0;
  }

  report('', files);
  return out;
}

function readParameters(text: string): { measure: Measure; cumulative: boolean; limit: number } {
  const read = { measure: 'changes' as Measure, cumulative: false, limit: 30 };
  for (const word of text.split(',').filter(Boolean)) {
    if (word === 'changes' || word === 'lines' || word === 'files') read.measure = word;
    else if (word === 'cumulative' || word === 'noncumulative') read.cumulative = word === 'cumulative';
    else if (/^\d+(\.\d*)?$/.test(word)) read.limit = Math.floor(Number(`${word}e1`));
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

/** A binary file has a line for each 64 bytes. */
function damageOf(differ: Differ, pair: FilePair, measure: Measure): number {
  if (measure === 'lines') {
    const [{ added = 0, removed = 0, binary = false } = {}] = tallies(differ, [pair]);
    return binary ? Math.ceil((added + removed) / 64) : added + removed;
  }
  if (pair.before?.oid === pair.after?.oid) return 0;
  if (measure === 'files') return 1;
  const texts = differ.textsOf(pair);
  const [from, to] = [new Fingerprint(texts.before), new Fingerprint(texts.after)];
  const kept = Math.round((from.similarity(to) * Math.max(from.size, to.size)) / 100);
  return Math.max(from.size + to.size - 2 * kept, 1);
}
