import ts from 'typescript';
import { checker, publicCalls, type PublicCall } from './public-types.ts';

const HEADING = `# Typed calls

Every call on a repository, with its options and its outcome. \`npm run api\` writes this page from the types.
[api.md](api.md) has the rules that all calls share, and your editor shows each option's comment.`;

/** The text of docs/calls.md: a section for `repo`, and one for each of its objects. */
export function callReference(): string {
  const sections = new Map<string, string[]>([['repo', []]]);
  for (const call of publicCalls().filter(({ name }) => name.startsWith('repo.'))) {
    const object = call.name.slice(0, call.name.lastIndexOf('.'));
    sections.set(object, [...(sections.get(object) ?? []), entryFor(call)]);
  }
  const texts = [...sections.keys()].sort().map((name) => `## ${name}\n\n${sections.get(name)?.join('\n')}`);
  return [HEADING, ...texts].join('\n\n');
}

function entryFor({ name, signature }: PublicCall): string {
  const { parameters, type } = signature.getDeclaration();
  const options = parameters.map((it) => it.type?.getText().replace(/(\s*&\s*)?\b\w*CallOptions$/, ''));
  const outcome = type?.getText().replace(/^Promise<(.*)>$/s, '$1');
  const heading = `- \`${name}(${options.join(', ')}): ${outcome}\``.replaceAll(/\s+/g, ' ');
  const comment = ts.displayPartsToString(signature.getDocumentationComment(checker));
  return comment === '' ? heading : `${heading}\\\n  ${comment.replaceAll('\n', ' ')}`;
}
