import { requireTree, walkTree } from '../../commands/ls-tree.ts';
import { fatal } from '../../primitives/errors.ts';
import { isWithin, relativePath } from '../../primitives/path.ts';
import { movedTo } from '../../repository/location.ts';
import { plainPathOf } from '../../repository/pathspec/pathspec.ts';
import { Repository } from '../../repository/repository.ts';
import type { Leaf } from '../../repository/objects/tree-walk.ts';
import { formatMode, Mode, typeOfMode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { wrongOperands, wrongUse } from '../misuse.ts';
import { abbreviationLength, abbrevOption } from '../options/abbrev.ts';
import { defineCommand, flag, text, type Line } from '../table.ts';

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
    const { onlyTrees, recursive, fullTree, format } = line.options;
    const [revision, ...words] = line.operands;
    const style = STYLES.find((name) => line.options[name]);
    if (revision === undefined) throw wrongOperands();
    const repo = fullTree ? fromTop(cli.repo) : cli.repo;
    const tree = requireTree(repo, revision);
    const paths = (words.length > 0 ? words : ['.']).map((word) => plainPathOf(repo, word));
    const leadsToPath = (directory: string): boolean =>
      paths.some((path) => path.startsWith(`${directory}/`));
    const isWanted = ({ path, mode }: Leaf): boolean =>
      paths.some((it) => (it.endsWith('/') ? path.startsWith(it) : isWithin(it, path))) ||
      (typeOfMode(mode) !== 'blob' && paths.includes(`${path}/`)) ||
      (mode === Mode.tree && leadsToPath(path));
    const enters = (path: string): boolean =>
      leadsToPath(path) || (recursive === true && isWanted({ path, mode: Mode.tree, oid: '' }));
    const showsEntered = line.options.showTrees || (onlyTrees && recursive);
    const isShown = ({ path, mode }: Leaf): boolean =>
      mode === Mode.tree ? showsEntered || !enters(path) : !onlyTrees || mode === Mode.gitlink;

    const show = compileFormat(format ?? FORMATS[style ?? 'usual'], line, cli);
    cli.write(walkTree(repo, tree, enters).filter(isWanted).filter(isShown).map(show).join(''));
  },
});

function fromTop(repo: Repository): Repository {
  return new Repository(movedTo(repo.invocation, repo.workTree ?? repo.gitDir), repo);
}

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
