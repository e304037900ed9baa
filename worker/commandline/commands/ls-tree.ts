import { selectTreeEntries } from '../../commands/ls-tree/selection.ts';
import { fatal } from '../../primitives/errors.ts';
import { relativePath } from '../../primitives/path.ts';
import type { Leaf } from '../../repository/objects/tree-walk.ts';
import { formatMode, typeOfMode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { wrongOperands, wrongUse } from '../misuse.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { defineCommand, flag, text, type Line } from '../table.ts';
import { blobsOf } from '../../diff/expected.ts';

const options = {
  onlyTrees: flag('Leave out files.', { short: 'd', own: true }),
  recursive: flag('Go into directories.', { short: 'r', own: true }),
  showTrees: flag('Show the directories that are gone into.', { short: 't', own: true }),
  null: flag('End each entry with a NUL, and quote no path.', { short: 'z', own: true }),
  long: flag("Show each file's size.", { short: 'l' }),
  nameOnly: flag('Show only paths.'),
  nameStatus: flag('Show only paths.'),
  objectOnly: flag('Show only ids.'),
  fullName: flag('Show paths from the top of the work tree.'),
  fullTree: flag('Work as from the top of the work tree.'),
  format: text('<format>', 'Show each entry in a format with fields such as `%(path)`.'),
  abbrev: abbrevOption,
};

const STYLES = ['long', 'nameOnly', 'nameStatus', 'objectOnly'] as const;

const FORMATS = {
  usual: '%(objectmode) %(objecttype) %(objectname)\t%(path)',
  long: '%(objectmode) %(objecttype) %(objectname) %(objectsize:padded)\t%(path)',
  nameOnly: '%(path)',
  nameStatus: '%(path)',
  objectOnly: '%(objectname)',
};

export const command = defineCommand({
  summary: 'List what a tree holds.',
  usage: ['[<options>] <tree-ish> [<path>...]'],
  options,
  needs: 'repository',
  exclusions: [
    oneAction(['--long', '--name-only', '--name-status', '--object-only']),
    exclusive(['--format', '--long/--name-only/--name-status/--object-only'], {
      error: () => wrongUse("--format can't be combined with other format-altering options"),
    }),
  ],
  completes: ['revision', 'path'],
  run(line, cli) {
    const { format } = line.options;
    const [revision, ...words] = line.operands;
    const style = STYLES.find((name) => line.options[name]);
    if (revision === undefined) throw wrongOperands();
    const entries = selectTreeEntries(cli.repo, { ...line.options, revision, paths: words });
    const template = format ?? FORMATS[style ?? 'usual'];
    const show = compileFormat(template, line, cli);
    if (template.includes('%(objectsize')) cli.repo.objects.promised.need(blobsOf(entries));
    cli.write(entries.map(show).join(''));
  },
});

function compileFormat(
  format: string,
  { options: given }: Line<typeof options>,
  cli: Cli,
): (entry: Leaf) => string {
  const { repo } = cli;
  const digits = given.abbrev === undefined ? 40 : abbreviationLength(given.abbrev);
  const size = ({ mode, oid }: Leaf): string =>
    typeOfMode(mode) === 'blob' ? String(repo.objects.header(oid)?.size ?? 'BAD') : '-';
  const pathOf = ({ path }: Leaf): string => {
    const relative = relativePath(given.fullName || given.fullTree ? '' : repo.prefix, path);
    const shown = relative === '' ? './' : relative.replace(/(^|\/)\.\.$/, '$&/');
    return given.null ? shown : cli.quote(shown);
  };
  const fields = new Map<string, (entry: Leaf) => string>([
    ['%(objectmode)', ({ mode }) => formatMode(mode)],
    ['%(objecttype)', ({ mode }) => typeOfMode(mode)],
    ['%(objectname)', ({ oid }) => (digits === 40 ? oid : repo.abbreviate(oid, digits))],
    ['%(objectsize)', size],
    ['%(objectsize:padded)', (entry) => size(entry).padStart(7)],
    ['%(path)', pathOf],
    ['%%', () => '%'],
    ['%n', () => '\n'],
  ]);
  const parts = (format.match(/%\([^)]*\)|%x[\da-fA-F]{2}|%[%n]|%.*|[^%]+/gs) ?? []).map((piece) => {
    const field = fields.get(piece);
    if (field !== undefined) return field;
    if (!piece.startsWith('%')) return () => piece;
    if (/^%x[\da-fA-F]{2}$/.test(piece)) return () => String.fromCharCode(parseInt(piece.slice(2), 16));
    const problem = piece.startsWith('%(') ? "does not end in ')'" : "does not start with '('";
    throw fatal(
      'invalid-argument',
      `bad ls-tree format: ${/^%\(.*\)$/s.test(piece) ? piece : `element '${piece.slice(1)}' ${problem}`}`,
    );
  });
  return (entry) => parts.map((part) => part(entry)).join('') + (given.null ? '\0' : '\n');
}
