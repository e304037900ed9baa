import { fatal } from '../../../primitives/errors.ts';
import { joinLines } from '../../../primitives/text.ts';
import { formatSignature, subjectOf, type Signature } from '../../../repository/objects/commit.ts';
import type { Config } from '../../../repository/config/config.ts';
import { trimLineEnd } from '../../../repository/commits/message.ts';
import { emailText } from './email.ts';
import type { Facts, Shown } from './facts.ts';
import { compileTemplate } from './template.ts';
import { expandTabs } from './wrap.ts';

const NAMES = ['raw', 'medium', 'short', 'email', 'mboxrd', 'fuller', 'full', 'oneline'] as const;

/** A value of `--pretty`. */
export interface Pretty {
  readonly name: (typeof NAMES)[number] | 'template';
  readonly template?: string;
  /** Whether a newline follows each commit, rather than standing between two. */
  readonly terminated: boolean;
  /** The date format, unless another is asked for. */
  readonly date?: string;
}

/** A name may be cut short, or be that of a `pretty.<name>` setting. */
export function parsePretty(config: Config, text: string, seen: readonly string[] = []): Pretty {
  const [, kind, template] = /^(t?format):(.*)$/s.exec(text) ?? [];
  if (kind) return { name: 'template', template, terminated: kind === 'tformat' };
  if (text === '' || text.includes('%')) return { name: 'template', template: text, terminated: true };

  const aliases = config.entries.flatMap(({ key }) => /^pretty\.(.*)$/.exec(key)?.[1] ?? []);
  const [found] = [...NAMES, 'reference', ...aliases]
    .filter((name) => name.startsWith(text))
    .sort((a, b) => a.length - b.length);
  if (found === undefined) throw fatal('invalid-argument', `invalid --pretty format: ${seen[0] ?? text}`);
  if (found === 'reference')
    return { name: 'template', template: '%C(auto)%h (%s, %ad)', terminated: true, date: 'short' };
  const name = NAMES.find((it) => it === found);
  if (name) return { name, terminated: name === 'oneline' };
  if (seen.includes(text))
    throw fatal(
      'invalid-config',
      `invalid --pretty format: '${seen[0]}' references an alias which points to itself`,
    );
  return parsePretty(config, config.get(`pretty.${found}`) ?? '', [...seen, text]);
}

export interface PrettyOptions {
  /** Whether the named formats correct people by the mailmap. */
  readonly mailmap?: boolean;
  readonly tabWidth?: number | undefined;
}

/** What a format says of a commit, after the line with its id. `indent` is the width of the graph beside it. */
export function compilePretty(
  facts: Facts,
  pretty: Pretty,
  options: PrettyOptions = {},
): (shown: Shown, indent?: number) => string {
  const { name } = pretty;
  if (name === 'template') return compileTemplate(facts, pretty.template ?? '');
  if (name === 'oneline') return ({ commit }) => subjectOf(commit.message);
  const proper = (person: Signature): Signature => (options.mailmap ? facts.mailmap.proper(person) : person);
  if (name === 'email' || name === 'mboxrd')
    return ({ commit }) =>
      emailText(proper(commit.author), facts.date(commit.author, 'rfc'), commit.message, name === 'mboxrd');

  const { tabWidth = name === 'raw' || name === 'short' ? 0 : 8 } = options;
  return (shown) => {
    const headers = name === 'raw' ? rawHeaders(shown) : headersOf(facts, name, shown, proper);
    const lines = shown.commit.message.split('\n').map(trimLineEnd);
    const message = lines.slice(Math.max(lines.findIndex(Boolean), 0));
    const kept = name === 'short' && message.includes('') ? message.slice(0, message.indexOf('')) : message;
    return `${joinLines([...headers, '', ...kept.map((line) => `    ${expandTabs(line, tabWidth)}`)]).trimEnd()}\n`;
  };
}

/** How the named formats introduce a person. A tag's tagger is written in the same way. */
export function personLines(facts: Facts, format: Pretty['name'], role: string, person: Signature): string[] {
  const who = `${person.name} <${person.email}>`;
  if (format === 'fuller') return [`${role}:     ${who}`, `${role}Date: ${facts.date(person)}`];
  return [`${role}: ${who}`, ...(format === 'medium' ? [`Date:   ${facts.date(person)}`] : [])];
}

function headersOf(
  facts: Facts,
  format: Pretty['name'],
  shown: Shown,
  proper: (person: Signature) => Signature,
): string[] {
  const { commit, parents = commit.parents } = shown;
  return [
    ...(parents.length > 1 ? [`Merge: ${parents.map((oid) => facts.short(oid)).join(' ')}`] : []),
    ...personLines(facts, format, 'Author', proper(commit.author)),
    ...(format.startsWith('full') ? personLines(facts, format, 'Commit', proper(commit.committer)) : []),
  ];
}

function rawHeaders({ commit }: Shown): string[] {
  return [
    `tree ${commit.tree}`,
    ...commit.parents.map((oid) => `parent ${oid}`),
    `author ${formatSignature(commit.author)}`,
    `committer ${formatSignature(commit.committer)}`,
    ...commit.headers
      .filter(([name]) => name !== 'encoding')
      .map(([name, value]) => `${name} ${value.replaceAll('\n', '\n ')}`),
  ];
}
