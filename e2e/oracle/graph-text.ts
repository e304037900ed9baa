/** Two columns of a drawing, git's or ours: a lane, and the gap to its right. */
const DRAWING = /^(?:[ *o<>=|\\/_.+'-](?:[ \\/_-]|$))*/;

/**
 * What must agree between git's `--graph` and ours, whose drawings differ: the commits' marks, and the text
 * beside the drawing, in order. Indentation cannot be told from an empty lane, so it is left out.
 */
export function besideGraph(output: string): string[] {
  return output.split('\n').flatMap((colored) => {
    const line = colored.replace(/\x1b\[[\d;]*m([|\\/_.+'-])\x1b\[m/g, '$1');
    const [drawing = ''] = DRAWING.exec(line) ?? [];
    const text = line.slice(drawing.length).trim();
    const mark = /[*o<>=]/.exec(drawing)?.[0];
    if (mark) return `${mark} ${text}`;
    return text === '' ? [] : text;
  });
}

/**
 * Reads a drawing as a person would, and gives each commit's parents by name. Every commit has one line, with
 * a name that starts with `c`. It throws if a line starts from nothing or leads nowhere.
 */
export function readGraph(output: string): Map<string, string[]> {
  const parents = new Map<string, string[]>();
  /** For each column, the commits whose lines come down it. `loose` is a commit that may have no line below it. */
  let flowing = new Map<number, string[]>();
  let loose: number | undefined;
  for (const line of output.split('\n').slice(0, -1)) {
    const [, drawing = '', name] = /^([^c]*)(c\S*)?/.exec(line) ?? [];
    const next = new Map<number, string[]>();
    const unused = new Set(flowing.keys());
    const from = (column: number) => {
      unused.delete(column);
      const commits = flowing.get(column);
      if (commits === undefined) throw new Error(`a line starts from nothing in "${line}" of\n${output}`);
      return commits;
    };
    const send = (column: number, commits: string[]) =>
      next.set(column, [...(next.get(column) ?? []), ...commits]);
    const star = drawing.indexOf('*');
    /** The other end of the level line that a corner or a junction lies on. */
    const along = (column: number, end: number) => {
      const between = drawing.slice(Math.min(column, end) + 1, Math.max(column, end));
      if (end < 0 || !/^-([-|.+']-)*$/.test(between)) throw new Error(`a broken line in "${line}"`);
      return end;
    };

    [...drawing].forEach((sign, column) => {
      if (sign === '|' || sign === '+') send(column, from(column));
      if (sign === '\\') send(column + 1, from(column - 1));
      if (sign === '/') send(column - 1, from(column + 1));
      if (sign === "'") send(along(column, drawing.indexOf('+')), from(column));
      if (name !== undefined && (sign === '.' || sign === '+')) {
        along(column, star);
        send(column, [name]);
      }
    });
    if (name !== undefined) {
      parents.set(name, []);
      for (const child of flowing.has(star) ? from(star) : []) parents.get(child)?.push(name);
      send(star, [name]);
    }
    if (loose !== undefined) unused.delete(loose);
    if (unused.size > 0) throw new Error(`a line leads nowhere above "${line}" of\n${output}`);
    flowing = next;
    loose = name === undefined ? undefined : star;
  }
  if ([...flowing.keys()].some((column) => column !== loose)) throw new Error(`a line runs off\n${output}`);
  return parents;
}
