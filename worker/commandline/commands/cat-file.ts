import { readAsType, readConverted, requireObject } from '../../commands/cat-file.ts';
import { fatal, usageError } from '../../primitives/errors.ts';
import { joinLines } from '../../primitives/text.ts';
import type { Oid } from '../../repository/objects/oid.ts';
import { formatMode, typeOfMode } from '../../repository/objects/tree.ts';
import type { Cli } from '../cli.ts';
import { exclusive, oneAction } from '../exclusions.ts';
import { wrongOperands, wrongUse } from '../misuse.ts';
import { defineCommand } from '../table.ts';
import { runBatch } from './cat-file/batch.ts';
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
      return runBatch(line, cli, format, converts ? mode : undefined);
    }
    if (mode === undefined) return cli.write(readAsType(repo, typeAndName(line.operands)));
    if (name === undefined)
      throw wrongUse(`<${converts ? 'rev' : 'object'}> required with '${SPELLINGS[mode]}'`);
    if (extra.length > 0) throw wrongUse('too many arguments');

    if (converts) return cli.write(readConverted(repo, { name, conversion: mode, path: line.options.path }));
    const oid = requireObject(repo, name);
    if (mode === 'exists') return repo.objects.has(oid) ? 0 : 1;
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

function typeAndName(operands: readonly string[]): { type: string; name: string } {
  const [type, name = ''] = operands;
  if (type === undefined) throw wrongOperands();
  if (operands.length !== 2)
    throw wrongUse(`only two arguments allowed in <type> <object> mode, not ${operands.length}`);
  return { type, name };
}

function printContent(cli: Cli, name: string, oid: Oid): void {
  const { objects } = cli.repo;
  if (!objects.has(oid)) throw fatal('missing-object', `Not a valid object name ${name}`);
  if (objects.typeOf(oid) !== 'tree') return cli.write(objects.read(oid).bytes);
  const lines = objects
    .readTreeAsStored(oid)
    .map((it) => `${formatMode(it.mode)} ${typeOfMode(it.mode)} ${it.oid}\t${cli.quote(it.name)}`);
  cli.write(joinLines(lines));
}
