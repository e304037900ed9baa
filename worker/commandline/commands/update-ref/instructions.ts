import type { RefUpdate } from '../../../commands/update-ref.ts';
import { fatal } from '../../../primitives/errors.ts';
import { ZERO_OID, type Oid } from '../../../repository/objects/oid.ts';
import { takeQuoted } from '../../../primitives/path-quoting.ts';
import { isValidRefName } from '../../../repository/refs/names.ts';
import type { Repository } from '../../../repository/repository.ts';
import { resolveRevision } from '../../../history/revisions/revisions.ts';
import type { Cli } from '../../cli.ts';
import { stdinRecords } from '../../records.ts';

const STEPS = ['start', 'prepare', 'commit', 'abort'] as const;
const FIELDS = {
  update: ['newvalue', 'oldvalue'],
  create: ['newvalue'],
  delete: ['oldvalue'],
  verify: ['oldvalue'],
} as const;

type Verb = keyof typeof FIELDS;

const malformed = (message: string): Error => fatal('invalid-argument', message);

/** What `update-ref --stdin` is told to do. */
export async function* readInstructions(
  cli: Cli,
  nul = false,
  alwaysNoDeref = false,
): AsyncGenerator<RefUpdate | (typeof STEPS)[number]> {
  const records = stdinRecords(cli, nul);
  const end = nul ? '' : '\n';
  let noDeref = alwaysNoDeref;
  for await (const record of records) {
    const step = STEPS.find((it) => it === record);
    const [, word, rest = ''] = /^(update|create|delete|verify|option) (.*)$/s.exec(record) ?? [];
    if (step !== undefined) yield step;
    else if (record === '') throw malformed('empty command in input');
    else if (word === undefined)
      throw malformed(`${/^\s/.test(record) ? 'whitespace before' : 'unknown'} command: ${record}${end}`);
    else if (word === 'option') {
      if (rest !== 'no-deref') throw malformed(`option unknown: ${rest}${end}`);
      noDeref = true;
    } else {
      const verb = word as Verb;
      const fields = nul ? await nulFields(cli, verb, rest, records) : lineFields(verb, rest);
      yield { ...toUpdate(cli.repo, verb, fields), noDeref };
      noDeref = alwaysNoDeref;
    }
  }
}

/** Splits a line into the ref and its values. An empty value stands for the id of all zeros. */
function lineFields(verb: Verb, text: string): (string | undefined)[] {
  const fields: string[] = [];
  let rest = ` ${text}`;
  while (rest.startsWith(' ') && fields.length <= FIELDS[verb].length) {
    const start = rest.slice(1);
    const blank = start.search(/\s|$/);
    const field = start.startsWith('"')
      ? takeQuoted(start)
      : { path: start.slice(0, blank), rest: start.slice(blank) };
    if (field === undefined) throw malformed(`badly quoted argument: ${start}\n`);
    if (/^\S/.test(field.rest)) throw malformed(`unexpected character after quoted argument: ${start}\n`);
    fields.push(field.path || (fields.length > 0 ? ZERO_OID : ''));
    rest = field.rest;
  }
  if (rest !== '') throw malformed(`${verb} ${fields[0]}: extra input: ${rest}\n`);
  return fields;
}

/** Reads the values that follow a ref under `-z`, and gives them behind it. An empty value counts as left out. */
async function nulFields(
  cli: Cli,
  verb: Verb,
  name: string,
  records: AsyncGenerator<string>,
): Promise<(string | undefined)[]> {
  const fields: (string | undefined)[] = [name];
  for (const field of FIELDS[verb]) {
    const next = await records.next();
    if (next.done) throw malformed(`${verb} ${name}: unexpected end of input when reading <${field}>`);
    const meansZero = next.value === '' && verb === 'update' && field === 'newvalue';
    if (meansZero) cli.invocation.warn(`update ${name}: missing <newvalue>, treating as zero`);
    fields.push(meansZero ? ZERO_OID : next.value || undefined);
  }
  return fields;
}

function toUpdate(
  repo: Repository,
  verb: Verb,
  [name, ...values]: readonly (string | undefined)[],
): Omit<RefUpdate, 'noDeref'> {
  if (!name) throw malformed(`${verb}: missing <ref>`);
  if (!isValidRefName(name)) throw fatal('invalid-name', `invalid ref format: ${name}`);
  const [first, second] = FIELDS[verb].map((field, at): Oid | undefined => {
    const value = values[at];
    if (value === undefined && field === 'newvalue') throw malformed(`${verb} ${name}: missing <newvalue>`);
    const oid = value === undefined ? undefined : resolveRevision(repo, value);
    if (value !== undefined && oid === undefined)
      throw fatal('unknown-revision', `${verb} ${name}: invalid <${field}>: ${value}`);
    if (oid === ZERO_OID && (verb === 'create' || verb === 'delete'))
      throw malformed(`${verb} ${name}: zero <${field}>`);
    return oid;
  });
  if (verb === 'delete') return { name, oid: ZERO_OID, expected: first };
  if (verb === 'verify') return { name, oid: undefined, expected: first ?? ZERO_OID };
  return { name, oid: first, expected: verb === 'create' ? ZERO_OID : second };
}
