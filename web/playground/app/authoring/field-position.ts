import { jsonLanguage } from '@codemirror/lang-json';

type SyntaxNode = ReturnType<typeof jsonLanguage.parser.parse>['topNode'];

const VALUES = ['Object', 'Array', 'String', 'Number', 'True', 'False', 'Null'];

/**
 * Where in a JSON text the field is that a problem starts with, as in `goal[0].checks: …`. For a missing field, that
 * is the nearest one around it. In a text that is not JSON, it is the first error.
 */
export function positionOf(problem: string, text: string): number {
  const tree = jsonLanguage.parser.parse(text);
  const cursor = tree.cursor();
  while (cursor.next()) if (cursor.type.isError) return cursor.from;

  let node = tree.topNode.firstChild;
  for (const step of /^([^:]*):/.exec(problem)?.[1]?.match(/[^.[\]]+/g) ?? []) {
    const child = node && childOf(node, step, text);
    if (!child) break;
    node = child;
  }
  return node?.from ?? 0;
}

function childOf(node: SyntaxNode, step: string, text: string): SyntaxNode | null | undefined {
  if (node.name === 'Array') {
    const items = VALUES.flatMap((name) => node.getChildren(name));
    return items.sort((a, b) => a.from - b.from)[Number(step)];
  }
  return node.getChildren('Property').find(({ from }) => text.startsWith(`"${step}"`, from))?.lastChild;
}
