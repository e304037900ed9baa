import { groupCommits, groupName, itemsInLog, type ShortlogItem } from '../../commands/shortlog.ts';
import { headTips } from '../../history/revisions/tips.ts';
import { Walk } from '../../history/walk.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { decodeText, joinLines } from '../../primitives/text.ts';
import { subjectOf } from '../../repository/objects/commit.ts';
import { parseDateFormat } from '../../primitives/dates/format.ts';
import { beginLongRead } from '../../repository/long-read.ts';
import type { Cli } from '../cli.ts';
import { walkExclusions } from '../options/history-exclusions.ts';
import { Facts, type Shown } from '../output/log/facts.ts';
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
  const groupers = (values.group.length > 0 ? values.group : ['author']).map((field) =>
    grouper(facts, field, values),
  );
  const tips = operands.hasRevisions ? operands.tips : headTips(repo, true);
  const walk = new Walk(repo, await readWalk(repo, values, { ...operands, tips }));
  const items: ShortlogItem[] = [];
  await pacer.each(walk.steps(), (visit) => {
    const shown = shownOf(visit);
    items.push({
      subject: subjectOf(lineOf(shown)) || '<none>',
      groups: groupers.flatMap((namesOf) => namesOf(shown)),
    });
  });
  return items;
}

function grouper(facts: Facts, field: string, values: ShortlogValues): (shown: Shown) => string[] {
  const key = /^trailer:(.*)$/s.exec(field)?.[1];
  if (key !== undefined) {
    const trailers = compileTemplate(facts, `%(trailers:key=${key},valueonly,unfold)`);
    return (shown) =>
      trailers(shown)
        .split('\n')
        .filter(Boolean)
        .map((value) => groupName(facts.mailmap, value, values.email));
  }
  const role = /^(author|committer)$/i.test(field) ? field.charAt(0).toLowerCase() : undefined;
  if (role === undefined && !field.startsWith('format:') && !field.includes('%'))
    throw usageError('invalid-argument', `unknown group type: ${field}`);
  const template = compileTemplate(
    facts,
    role ? `%${role}N${values.email ? ` <%${role}E>` : ''}` : field.replace(/^format:/, ''),
  );
  return (shown) => [template(shown)];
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
