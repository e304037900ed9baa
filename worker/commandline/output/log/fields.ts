import { describeCommit } from '../../../commands/describe.ts';
import { subjectOf, type Signature } from '../../../repository/objects/commit.ts';
import { parseBool } from '../../../repository/config/config.ts';
import { sanitizeSubject, trailersFormat } from '../../../repository/commits/message-format.ts';
import { bodyOf } from '../../../repository/commits/message.ts';
import type { Verification } from '../../../repository/signatures/verify.ts';
import type { Facts, Shown } from './facts.ts';

/** A placeholder's text. `colored` is whether `%C(auto)` is in force. */
export type Field = (shown: Shown, colored: boolean) => string;

const DATE_STYLES: Readonly<Record<string, string>> = {
  D: 'rfc',
  r: 'relative',
  t: 'unix',
  i: 'iso',
  I: 'iso-strict',
  s: 'short',
  h: 'human',
};

const STATUS_LETTERS: Record<Verification['status'], string> = {
  good: 'G',
  bad: 'B',
  expired: 'X',
  'expired-key': 'Y',
  'revoked-key': 'R',
  unchecked: 'E',
  unsigned: 'N',
};

/** By the letter after `%G`. */
const SIGNATURE_PARTS = new Map<string, (signature: Verification) => string | undefined>([
  ['?', statusLetter],
  ['G', ({ report }) => report],
  ['S', ({ signer }) => signer],
  ['K', ({ key }) => key],
  ['F', ({ fingerprint }) => fingerprint],
  ['P', ({ primaryFingerprint }) => primaryFingerprint],
  ['T', ({ trust }) => trust],
]);

/** The placeholder that a text starts with, after its `%`, and its length. Undefined if there is none. */
export function readField(facts: Facts, text: string): { field: Field; length: number } | undefined {
  const [name] = /^(?:[acgG].|x[0-9a-fA-F]{2}|\((?:trailers|describe)(?::[^)]*)?\)|.)/s.exec(text) ?? [''];
  const field = fieldNamed(facts, name);
  return field && { field, length: name.length };
}

function fieldNamed(facts: Facts, name: string): Field | undefined {
  const [first = '', second = ''] = name;
  if (name.length === 1) return plainFields(facts).get(name);
  if (first === 'a') return personField(facts, second, ({ commit }) => commit.author);
  if (first === 'c') return personField(facts, second, ({ commit }) => commit.committer);
  if (first === 'g') return reflogField(facts, second);
  if (first === 'G') return signatureField(facts, second);
  if (first === 'x') {
    const byte = parseInt(name.slice(1), 16);
    return () => String.fromCharCode(byte < 0x80 ? byte : 0xdc00 + byte);
  }
  const [, kind, options = ''] = /^\((\w+):?(.*)\)$/s.exec(name) ?? [];
  if (kind === 'describe') return describeField(facts, options);
  const trailers = kind === 'trailers' ? trailersFormat(facts.repo.config, options) : undefined;
  return trailers && (({ commit }) => trailers(commit.message));
}

function plainFields(facts: Facts): Map<string, Field> {
  const paint = (text: string, colored: boolean): string =>
    colored ? facts.palette.commit + text + facts.palette.reset : text;
  const fields: Record<string, Field> = {
    n: () => '\n',
    H: ({ commit }, colored) => paint(commit.oid, colored),
    h: ({ commit }, colored) => paint(facts.short(commit.oid), colored),
    T: ({ commit }) => commit.tree,
    t: ({ commit }) => facts.short(commit.tree),
    P: ({ commit, parents = commit.parents }) => parents.join(' '),
    p: ({ commit, parents = commit.parents }) => parents.map((oid) => facts.short(oid)).join(' '),
    m: ({ mark = '>' }) => mark,
    d: ({ commit }, colored) => facts.refsAt(commit.oid, colored),
    D: ({ commit }, colored) => facts.refsAt(commit.oid, colored, '', ''),
    S: ({ source }) => source?.() ?? '',
    e: ({ commit }) => commit.headers.find(([name]) => name === 'encoding')?.[1] ?? '',
    s: ({ commit }) => subjectOf(commit.message),
    f: ({ commit }) => sanitizeSubject(commit.message.trimStart().replace(/\n.*/s, '')),
    b: ({ commit }) => bodyOf(commit.message),
    B: ({ commit }) => commit.message,
    N: ({ commit }) =>
      facts
        .notesOn(commit.oid)
        .map(({ text }) => text)
        .join(''),
  };
  return new Map(Object.entries(fields));
}

function personField(
  facts: Facts,
  letter: string,
  personOf: (shown: Shown) => Signature | undefined,
): Field | undefined {
  const part = personPart(facts, letter);
  if (part === undefined) return undefined;
  return (shown) => {
    const person = personOf(shown);
    return person ? part('NEL'.includes(letter) ? facts.mailmap.proper(person) : person) : '';
  };
}

function personPart(facts: Facts, letter: string): ((person: Signature) => string) | undefined {
  if ('nN'.includes(letter)) return ({ name }) => name;
  if ('eE'.includes(letter)) return ({ email }) => email;
  if ('lL'.includes(letter)) return ({ email }) => email.replace(/@.*/s, '');
  return letter === 'd' || letter in DATE_STYLES
    ? (person) => facts.date(person, DATE_STYLES[letter])
    : undefined;
}

function reflogField(facts: Facts, letter: string): Field | undefined {
  if (letter === 's') return ({ step }) => step?.entry.message ?? '';
  if ('dD'.includes(letter)) return ({ step }) => (step ? facts.selector(step, letter === 'd') : '');
  return 'nNeE'.includes(letter) ? personField(facts, letter, ({ step }) => step?.entry.who) : undefined;
}

function signatureField(facts: Facts, letter: string): Field | undefined {
  const part = SIGNATURE_PARTS.get(letter);
  return part && (({ commit }) => part(facts.signatureOf(commit.oid)) ?? '');
}

function statusLetter({ status, trust }: Verification): string {
  const isUntrusted = status === 'good' && (trust === 'undefined' || trust === 'never');
  return isUntrusted ? 'U' : STATUS_LETTERS[status];
}

function describeField({ repo }: Facts, text: string): Field | undefined {
  const settings = text
    .split(',')
    .filter(Boolean)
    .map((setting) => /^(tags|abbrev|match|exclude)(?:=(.*))?$/s.exec(setting));
  if (settings.includes(null)) return undefined;
  const valuesOf = (key: string): string[] =>
    settings.flatMap((it) => (it?.[1] === key ? (it[2] ?? 'true') : []));
  const abbrev = valuesOf('abbrev').at(-1);
  const options = {
    refs: parseBool(valuesOf('tags').at(-1) ?? 'false') ? 'tags' : 'annotated',
    abbrev: abbrev === undefined ? undefined : Number(abbrev),
    match: valuesOf('match'),
    exclude: valuesOf('exclude'),
  } as const;
  return ({ commit }) => describeCommit(repo, commit.oid, options)?.text ?? '';
}
