import { createBlobConverter, lookUpObject, type Conversion } from '../../../commands/cat-file.ts';
import { fatal } from '../../../primitives/errors.ts';
import type { ObjectHeader, Oid } from '../../../repository/objects/oid.ts';
import { Mode } from '../../../repository/objects/tree.ts';
import type { Cli } from '../../cli.ts';
import { stdinRecords } from '../../records.ts';
import type { CatFileLine } from './options.ts';

type Field = (oid: Oid, header: ObjectHeader, rest: string) => string;

const FIELDS = new Map<string, Field>([
  ['objectname', (oid) => oid],
  ['objecttype', (_oid, { type }) => type],
  ['objectsize', (_oid, { size }) => String(size)],
  ['rest', (_oid, _header, rest) => rest],
]);

/** Answers for each object that stdin names, or for all. */
export async function runBatch(
  line: CatFileLine,
  cli: Cli,
  format: string,
  conversion: Conversion | undefined,
): Promise<void> {
  const { repo } = cli;
  const { options } = line;
  const describe = compileFormat(format);
  const convert = conversion && createBlobConverter(repo, conversion);
  const answer = (request: string, withContent: boolean): void => {
    const splits = convert !== undefined || format.includes('%(rest)');
    const [, name = request, rest = ''] = (splits && /^([^ \t]*)[ \t]+(.*)$/s.exec(request)) || [];
    const found = lookUpObject(repo, name);
    if (found.kind !== 'found') return cli.out(`${name} ${found.kind}`);
    const { oid, header } = found;
    cli.out(describe(oid, header, rest));
    if (!withContent) return;
    const { type, bytes } = repo.objects.read(oid);
    if (convert && type === 'blob' && rest === '')
      throw fatal('invalid-argument', `missing path for '${oid}'`);
    cli.write(convert && type === 'blob' ? convert({ path: rest, mode: Mode.file, oid }, bytes) : bytes);
    cli.out('');
  };

  const requests = options.batchAllObjects ? repo.objects.withPrefix('') : await requestsOf(line, cli);
  for await (const record of requests) {
    const request = options.null ? record : record.replace(/\r$/, '');
    if (options.batchCommand === undefined || options.batchAllObjects) {
      answer(request, options.batch !== undefined);
      continue;
    }
    const [verb, name] = parseCommand(request, options.buffer);
    if (verb !== 'flush') answer(name, verb === 'contents');
  }
}

/** If the caller waits for no answer before its next request, a partial clone gets all that is asked for together. */
async function requestsOf({ options }: CatFileLine, cli: Cli): Promise<AsyncIterable<string> | string[]> {
  const records = stdinRecords(cli, options.null);
  const mayReadAhead = options.null || (options.buffer && options.batchCommand === undefined);
  if (!mayReadAhead || !cli.repo.isPartial) return records;
  const requests: string[] = [];
  for await (const record of records) requests.push(record);
  cli.repo.objects.promised.expect('batch', () => requests.join('\n').match(/\b[0-9a-f]{40}\b/g) ?? []);
  return requests;
}

function parseCommand(request: string, buffered = false): [verb: string, name: string] {
  const [, verb, rest = ''] = /^(contents|info|flush)(.*)$/s.exec(request) ?? [];
  const problems = [
    request === '' && 'empty command in input',
    /^\s/.test(request) && `whitespace before command: '${request}'`,
    verb === undefined && `unknown command: '${request}'`,
    verb === 'flush' && rest !== '' && 'flush takes no arguments',
    verb === 'flush' && !buffered && 'flush is only for --buffer mode',
    verb !== 'flush' && !rest.startsWith(' ') && `${verb} requires arguments`,
  ];
  const problem = problems.find(Boolean);
  if (problem) throw fatal('invalid-argument', problem);
  return [verb ?? '', rest.slice(1)];
}

function compileFormat(format: string): Field {
  const parts = format.split(/%\(([^)]*)\)/).map((piece, at): Field => {
    const field = at % 2 === 0 ? () => piece.replaceAll('%%', '%') : FIELDS.get(piece);
    if (field === undefined) throw fatal('invalid-argument', `unknown format element: ${piece}`);
    return field;
  });
  return (oid, header, rest) => parts.map((part) => part(oid, header, rest)).join('');
}
