/**
 * What to draw beside each changed line, by its number. A mark also holds the lines that staging it takes: its own,
 * and those that it replaces. Deleted lines are marked on the line above, and the hunks must have no context.
 */
function marksOf(hunks) {
  const marks = new Map();
  const markAt = (line, kind) => {
    if (!marks.has(line)) marks.set(line, { kind, added: [], removed: [] });
    return marks.get(line);
  };
  for (const { oldStart, oldCount, newStart, newCount } of hunks) {
    for (let at = 0; at < newCount; at++) {
      markAt(newStart + at, at < oldCount ? 'changed' : 'added').added.push(newStart + at);
    }
    for (let at = 0; at < oldCount; at++) {
      const line = newStart + Math.min(at, Math.max(newCount - 1, 0));
      markAt(Math.max(line, 1), 'deleted').removed.push(oldStart + at);
    }
  }
  return marks;
}

const SIGNS = { added: '+', changed: '~', deleted: '−' };

/** Numbers the lines, and gives each changed one a button that calls `stage` with its mark. */
export function drawGutter(gutter, lineCount, hunks, stage) {
  const marks = marksOf(hunks);
  const rows = Array.from({ length: lineCount }, (_, at) => {
    const line = at + 1;
    const mark = marks.get(line);
    const row = document.createElement(mark ? 'button' : 'span');
    row.textContent = `${line} ${mark ? SIGNS[mark.kind] : ' '}`;
    if (mark) {
      row.className = mark.kind;
      row.title = row.ariaLabel = `Stage line ${line}, ${mark.kind}`;
      row.onclick = () => stage(mark);
    }
    return row;
  });
  gutter.replaceChildren(...rows);
}
