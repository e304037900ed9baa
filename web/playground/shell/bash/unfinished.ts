import { Bash } from 'virtual:just-bash';

let parser: Bash | undefined;

/** Whether more lines could finish a script: it ends inside a quote, a loop or a here-document, or after `&&`. */
export function isUnfinished(script: string): boolean {
  if (/(?<!\\)(\\\\)*\\$/.test(script.slice(-100))) return true;
  try {
    const { ast } = (parser ??= new Bash({ commands: [], defenseInDepth: false })).transform(`${script}\n`);
    return holdsOpenHereDocument(ast);
  } catch (error) {
    const { message, token } = error as Error & { token?: { type: string } };
    return token?.type === 'EOF' || /unexpected EOF|unterminated|end of file/i.test(message);
  }
}

function holdsOpenHereDocument(node: unknown): boolean {
  if (typeof node !== 'object' || node === null) return false;
  if ('terminated' in node) return node.terminated === false;
  return Object.values(node).some(holdsOpenHereDocument);
}
