import { fatal, usageError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import { isObjectType, type Oid } from '../../repository/objects/oid.ts';
import type { Repository } from '../../repository/repository.ts';
import { missingPathError } from '../../history/revisions/or-paths.ts';
import {
  pathInRevision,
  resolveRevision,
  resolveRevisionPath,
  splitRevisionPath,
} from '../../history/revisions/revisions.ts';
import { formatMode, Mode, typeOfMode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { wrongOperands, wrongUse } from '../misuse.ts';
import { defineCommand } from '../table.ts';
import { runBatch } from './cat-file/batch.ts';
import { conversionOf } from './cat-file/conversion.ts';
import { options, type CatFileLine } from './cat-file/options.ts';

const MODES = ['exists', 'pretty', 'type', 'size', 'filters', 'textconv'] as const;

const SPELLINGS = {
  exists: '-e',
  pretty: '-p',
  type: '-t',
  size: '-s',
  filters: '--filters',
  textconv: '--textconv',
};

export const command = defineCommand({
  summary: 'Print an object, or its type or size.',
  usage: [
    '(-t | -s | -e | -p | --filters | --textconv | <type>) <object>',
    '(--batch | --batch-check | --batch-command)[=<format>] [<options>]',
  ],
  modes: { single: 'One object', batch: 'Many objects' },
  options,
  needs: 'repository',
  exclusions: [
    oneAction(Object.values(SPELLINGS)),
    exclusive(['--batch', '--batch-check', '--batch-command'], {
      error: () => usageError('invalid-argument', 'only one batch option may be specified'),
    }),
    exclusive(['-e/-p/-t/-s', '--batch/--batch-check/--batch-command'], {
      error: ([mode]) => wrongUse(`'${mode}' is incompatible with batch mode`),
    }),
  ],
  completes: ['revision'],
  run(line, cli) {
    const { repo } = cli;
    const [name, ...extra] = line.operands;
    const mode = MODES.find((key) => line.options[key]);
    const converts = mode === 'filters' || mode === 'textconv';
    const format = batchFormat(line);
    if (line.options.path !== undefined && !converts)
      throw wrongUse("'--path=<path|tree-ish>' needs '--filters' or '--textconv'");
    if (format !== undefined) {
      if (name !== undefined) throw wrongUse('batch modes take no arguments');
      return runBatch(line, cli, format);
    }
    if (mode === undefined) return cli.write(readAsType(repo, line.operands));
    if (name === undefined)
      throw wrongUse(`<${converts ? 'rev' : 'object'}> required with '${SPELLINGS[mode]}'`);
    if (extra.length > 0) throw wrongUse('too many arguments');

    const oid = requireObject(repo, name);
    if (mode === 'exists') return repo.objects.has(oid) ? 0 : 1;
    if (converts) return cli.write(readConverted(repo, name, oid, line));
    if (mode === 'pretty') return printContent(cli, name, oid);
    const header = repo.objects.header(oid);
    if (header === undefined) throw fatal('missing-object', 'git cat-file: could not get object info');
    return cli.out(String(header[mode]));
  },
});

function batchFormat({ options: given }: CatFileLine): string | undefined {
  const format = given.batch ?? given.batchCheck ?? given.batchCommand;
  const forBatches = {
    '--buffer': given.buffer,
    '--batch-all-objects': given.batchAllObjects,
    '-z': given.null,
  };
  const [stray] = Object.entries(forBatches).find(([, value]) => value !== undefined) ?? [];
  if (format === undefined && stray !== undefined) throw wrongUse(`'${stray}' requires a batch mode`);
  return format;
}

function requireObject(repo: Repository, name: string): Oid {
  const oid = resolveRevision(repo, name);
  if (oid !== undefined) return oid;
  throw missingPathError(repo, name) ?? fatal('unknown-revision', `Not a valid object name ${name}`);
}

function readAsType(repo: Repository, operands: readonly string[]): Uint8Array {
  const [type, name = ''] = operands;
  if (type === undefined) throw wrongOperands();
  if (operands.length !== 2)
    throw wrongUse(`only two arguments allowed in <type> <object> mode, not ${operands.length}`);
  const oid = requireObject(repo, name);
  if (!isObjectType(type)) throw fatal('invalid-argument', `invalid object type "${type}"`);
  const peeled = repo.objects.peel(oid, type);
  if (peeled === undefined) throw fatal('wrong-object-type', `git cat-file ${name}: bad file`);
  return repo.objects.read(peeled).bytes;
}

function readConverted(repo: Repository, name: string, oid: Oid, line: CatFileLine): Uint8Array {
  const located = splitRevisionPath(name);
  const path = line.options.path ?? (located && pathInRevision(repo, located.path));
  if (path === undefined)
    throw fatal('invalid-argument', `<object>:<path> required, only <object> '${name}' given`);
  const { type, bytes } = repo.objects.read(oid);
  const mode = (located && resolveRevisionPath(repo, located)?.mode) ?? Mode.file;
  const convert = type === 'blob' ? conversionOf(repo, line) : undefined;
  return convert?.({ path, mode, oid }, bytes) ?? bytes;
}

function printContent(cli: Cli, name: string, oid: Oid): void {
  const { objects } = cli.repo;
  if (!objects.has(oid)) throw fatal('missing-object', `Not a valid object name ${name}`);
  if (objects.typeOf(oid) !== 'tree') return cli.write(objects.read(oid).bytes);
  const lines = objects
    .readTree(oid)
    .map((it) => `${formatMode(it.mode)} ${typeOfMode(it.mode)} ${it.oid}\t${cli.quote(it.name)}`);
  cli.write(joinLines(lines));
}
