/** The numbers of a conflict's marker lines. Without a base section, `base` is `middle`. */
export interface Conflict {
  readonly start: number;
  readonly base: number;
  readonly middle: number;
  readonly end: number;
}

export function findConflicts(lines: Iterable<string>): Conflict[] {
  const conflicts: Conflict[] = [];
  let open: { start: number; size: number; base?: number; middle?: number } | undefined;
  let number = 0;
  for (const line of lines) {
    number++;
    const marker = /^(?:<{7,}|\|{7,}|>{7,})(?=\s|$)|^={7,}(?=\r?$)/.exec(line)?.[0] ?? '';
    if (marker[0] === '<' && open === undefined) open = { start: number, size: marker.length };
    // A conflict within a merged base has longer markers.
    if (open?.size !== marker.length) continue;
    if (marker[0] === '|' && open.middle === undefined) open.base ??= number;
    else if (marker[0] === '=') open.middle ??= number;
    else if (marker[0] === '>' && open.middle !== undefined) {
      conflicts.push({ start: open.start, base: open.base ?? open.middle, middle: open.middle, end: number });
      open = undefined;
    }
  }
  return conflicts;
}

/** The numbers of the lines that open or close a conflict, even one that was half removed. */
export function leftoverMarkers(text: string): number[] {
  // A row of `=` alone may be a heading's underline.
  const isMarker = (line: string): boolean => /^(?:<{7,}|\|{7}|>{7,})(?=\s|$)/.test(line);
  return text.split('\n').flatMap((line, at) => (isMarker(line) ? [at + 1] : []));
}
