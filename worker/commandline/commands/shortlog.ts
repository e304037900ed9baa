import {
  groupCommits,
  itemsInHistory,
  itemsInLog,
  type Grouping,
  type ShortlogItem,
} from '../../commands/shortlog.ts';
import { headTips } from '../../history/revisions/tips.ts';
import type { Visit } from '../../history/walk-options.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { decodeText, joinLines } from '../../primitives/text.ts';
import { parseDateFormat } from '../../primitives/dates/format.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import type { Cli } from '../cli.ts';
import { walkExclusions } from '../options/history-exclusions.ts';
import { Facts } from '../output/log/facts.ts';
import { readOperands, type Operands } from '../output/log/operands.ts';
import { logGrammar, walkOptions } from '../output/log/options.ts';
import { shownOf } from '../output/log/page.ts';
import { parsePretty } from '../output/log/pretty.ts';
import { readWalk } from '../output/log/read-walk.ts';
import { compileTemplate } from '../output/log/template.ts';
import { wrapText, type Wrapping } from '../output/log/wrap.ts';
import { defineCommand, flag, integer, list, synonym, text, type Values } from '../table.ts';

const options = {
  ...walkOptions,
  maxCount: integer('<number>', 'At most this many commits.'),
  numbered: flag('Put those with the most commits first.', { short: 'n' }),
  summary: flag('Give only the counts.', { short: 's' }),
  email: flag('Give addresses too.', { short: 'e' }),
  group: list('<field>', 'Group by author, committer, trailer:<key> or format:<format>.'),
  byCommitter: synonym(['--group=committer'], 'Group by committer.', { short: 'c', own: true }),
  wrap: text('<width>[,<indent1>[,<indent2>]]', 'Wrap the subjects.', { short: 'w', bare: '', own: true }),
};
type ShortlogValues = Values<typeof options>;

export const command = defineCommand({
  summary: 'Sum up history by author.',
  usage: ['[<options>] [<revision-range>] [[--] <path>...]'],
  options,
  exclusions: walkExclusions,
  ...logGrammar,
  async run(line, cli) {
    const { options: values } = line;
    const wrapping = wrappingOf(values.wrap);
    const operands = await readOperands(cli, line);
    const readsInput = !operands.hasRevisions && !cli.terminal.interactive;
    const items = readsInput
      ? fromLog(cli, values, decodeText(await cli.stdin()))
      : await fromHistory(cli, values, operands);

    for (const { name, subjects } of groupCommits(items, values.numbered ? 'size' : 'name')) {
      if (values.summary) cli.out(`${String(subjects.length).padStart(6)}\t${name}`);
      else
        cli.write(
          joinLines([`${name} (${subjects.length}):`, ...subjects.map((it) => wrapText(it, wrapping)), '']),
        );
    }
  },
});

async function fromHistory(cli: Cli, values: ShortlogValues, operands: Operands): Promise<ShortlogItem[]> {
  const { repo } = cli;
  const pacer = await beginLongRead(cli.invocation);
  const facts = new Facts(cli, {
    date: values.date === undefined ? undefined : parseDateFormat(values.date),
  });
  const template = values.pretty === undefined ? undefined : parsePretty(cli.config, values.pretty).template;
  const lineOf = compileTemplate(facts, template ?? '%s');
  const groupings = (values.group.length > 0 ? values.group : ['author']).map((field) =>
    groupingOf(facts, field),
  );
  const tips = operands.hasRevisions ? operands.tips : headTips(repo, true);
  const walk = await readWalk(repo, values, { ...operands, tips });
  const textOf = (visit: Visit): string => lineOf(shownOf(visit));
  return itemsInHistory(repo, { walk, groupings, email: values.email, textOf }, pacer);
}

function groupingOf(facts: Facts, field: string): Grouping {
  const key = /^trailer:(.*)$/s.exec(field)?.[1];
  if (key !== undefined) return { by: 'trailer', key };
  const role = field.toLowerCase();
  if (role === 'author' || role === 'committer') return { by: role };
  if (!field.startsWith('format:') && !field.includes('%'))
    throw usageError('invalid-argument', `unknown group type: ${field}`);
  const template = compileTemplate(facts, field.replace(/^format:/, ''));
  return { by: 'text', textOf: (visit) => template(shownOf(visit)) };
}

/** The commits in the output of `git log`. */
function fromLog(cli: Cli, values: ShortlogValues, log: string): ShortlogItem[] {
  const [field = 'author', ...others] = new Set(values.group);
  if (others.length > 0 || (field !== 'author' && field !== 'committer')) {
    const what =
      others.length > 0
        ? 'multiple --group options'
        : `--group=${field.startsWith('trailer:') ? 'trailer' : 'format'}`;
    throw fatal('invalid-argument', `using ${what} with stdin is not supported`);
  }
  return itemsInLog(cli.repo, log, { role: field, email: values.email });
}

function wrappingOf(text: string | undefined): Wrapping {
  if (text === undefined) return { width: 0, firstIndent: 6, laterIndent: 6 };
  const [width = 76, firstIndent = 6, laterIndent = 9] = text
    .split(',')
    .map((it) => (it === '' ? undefined : Number(it)));
  if (!/^\d*(,\d*){0,2}$/.test(text) || (width > 0 && width <= Math.max(firstIndent, laterIndent)))
    throw usageError('invalid-argument', '-w[<width>[,<indent1>[,<indent2>]]]');
  return { width, firstIndent, laterIndent };
}
