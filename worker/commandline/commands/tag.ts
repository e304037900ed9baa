import { createTag, deleteTags, missingTag, tagRefs } from '../../commands/tag.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { resolvePath } from '../../primitives/path.ts';
import { decodeText, joinLines } from '../../primitives/text.ts';
import { TAGS } from '../../repository/refs/names.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction, refuseClashes } from '../exclusions.ts';
import { wantsColor } from '../output/color.ts';
import { columnLayout, columnOption, IN_COLUMNS, inColumns } from '../output/columns.ts';
import { compileRefFormat } from '../output/ref-format.ts';
import { printVerifications } from '../output/verification.ts';
import { narrowingOption, olderListOptions, refFilterOf, refListOptions } from '../options/ref-list.ts';
import { choice, defineCommand, flag, inModes, integer, list, text, type Line } from '../table.ts';

const table = {
  ...inModes(['list'], {
    list: flag('List the tags, or those that match the patterns.', { short: 'l' }),
    lines: integer('<n>', 'Show the first lines of each message.', { short: 'n', bare: '1', own: true }),
    column: columnOption,
    ...refListOptions,
    ...olderListOptions,
    pointsAt: { ...refListOptions.pointsAt, whenLast: 'HEAD' },
  }),
  ...inModes(['create'], {
    annotate: flag('Make a tag object, with a message.', { short: 'a' }),
    message: list('<message>', 'The message. Each further one is a paragraph.', { short: 'm' }),
    file: text('<file>', 'Read the message from a file, or with `-` from stdin.', {
      short: 'F',
      completes: 'path',
    }),
    edit: flag('Edit the message that was given.', { short: 'e' }),
    cleanup: choice(['verbatim', 'whitespace', 'strip'], 'What to take out of the message.', {
      invalid: (mode) => fatal('invalid-argument', `Invalid cleanup mode ${mode}`),
    }),
    sign: flag('Sign the tag.', { short: 's' }),
    localUser: text('<key>', 'Sign the tag with this key.', { short: 'u' }),
    force: flag('Replace a tag that exists.', { short: 'f' }),
    createReflog: flag('Keep a reflog for the tag.'),
  }),
  delete: flag('Remove the tags that are named.', { short: 'd', modes: ['delete'] }),
  verify: flag('Check the signatures of the tags that are named.', { short: 'v', modes: ['verify'] }),
};

const CREATING = 'when a tag is created';

type TagLine = Line<typeof table>;

export const command = defineCommand({
  summary: 'List, create or delete tags.',
  usage: [
    '[<options>] [--list <pattern>...]',
    '[-a] [-f] [-m <message> | -F <file>] <name> [<object>]',
    '-d <name>...',
    '-v [--format=<format>] <name>...',
  ],
  modes: { list: 'Listing', create: 'Creating', delete: 'Deleting', verify: 'Verifying' },
  options: table,
  needs: 'repository',
  exclusions: [
    oneAction(['--list', '--delete', '--verify']),
    exclusive(['--column', '-n'], { when: IN_COLUMNS }),
    exclusive(['-F', '-m'], { when: CREATING }),
  ],
  completes: ['tag', 'revision'],
  run(line, cli) {
    const { options, operands } = line;
    const narrowing = narrowingOption(options);
    const listOnlyOption = options.lines !== undefined ? '-n' : narrowing && `--${narrowing}`;
    const namesTags = options.delete || options.verify;
    if (!namesTags && !options.list && !listOnlyOption && operands.length > 0) return create(line, cli);
    const signs = options.sign || options.localUser !== undefined;
    if (
      options.annotate ||
      options.force ||
      signs ||
      options.message.length > 0 ||
      options.file !== undefined
    ) {
      throw usageError('invalid-argument', 'these options are for creating a tag', { stderr: '' });
    }
    if (!namesTags) return show(line, cli);
    if (listOnlyOption)
      throw fatal('invalid-argument', `the '${listOnlyOption}' option is only allowed in list mode`);
    if (options.delete) return remove(operands, cli);
    const format = { verbose: true, format: options.format };
    return printVerifications(cli, 'tag', operands, format, (name) => cli.repo.refs.resolve(TAGS + name));
  },
});

function show(line: TagLine, cli: Cli): void {
  const { options, operands } = line;
  const { lines = 0 } = options;
  const filter = refFilterOf(cli.repo, options, operands);
  const layout = columnLayout(cli, 'tag', options.column);
  if (layout) refuseClashes(line, IN_COLUMNS);
  const usual =
    lines > 0 ? `%(align:15)%(refname:lstrip=2)%(end) %(contents:lines=${lines})` : '%(refname:lstrip=2)';
  const format = compileRefFormat(cli.repo, options.format ?? usual, {
    color: wantsColor(cli, 'ui', options.color),
  });
  cli.write(
    joinLines(
      inColumns(tagRefs(cli.repo, filter).map(format), options.lines === undefined ? layout : undefined, 2),
    ),
  );
}

async function create(line: TagLine, cli: Cli): Promise<void> {
  refuseClashes(line, CREATING);
  const { options } = line;
  const [name = '', target, ...extra] = line.operands;
  const { file, cleanup, force, createReflog } = options;
  if (
    file !== undefined &&
    file !== '-' &&
    !cli.invocation.volume.stat(resolvePath(cli.invocation.cwd, file))
  ) {
    throw fatal('not-found', `could not open or read '${file}': No such file or directory`);
  }
  const paragraphs = file === undefined ? options.message : [decodeText(await cli.readArgumentFile(file))];
  const message = paragraphs.length > 0 ? paragraphs.join('\n\n') : undefined;
  if (extra.length > 0) throw fatal('invalid-argument', 'too many arguments');
  // An explicit --annotate outweighs tag.forceSignAnnotated, but not tag.gpgSign.
  const sign =
    options.localUser ??
    options.sign ??
    (options.annotate ? (cli.config.bool('tag.gpgSign') ?? false) : undefined);
  const edit = message === undefined ? options.annotate : options.edit;
  const { oid, previous } = await createTag(cli.repo, {
    name,
    target,
    message,
    edit,
    sign,
    cleanup,
    force,
    createReflog,
  });
  if (previous !== undefined && previous !== oid)
    cli.out(`Updated tag '${name}' (was ${cli.repo.abbreviate(previous)})`);
}

/** Like git, this deletes the tags that there are, and reports the others. */
function remove(words: readonly string[], cli: Cli): number {
  const names = words.filter((name) => cli.repo.refs.exists(TAGS + name));
  for (const name of words) if (!names.includes(name)) cli.report(missingTag(name));
  for (const { name, oid } of deleteTags(cli.repo, { names }))
    cli.out(`Deleted tag '${name}' (was ${cli.repo.abbreviate(oid)})`);
  return names.length < words.length ? 1 : 0;
}
