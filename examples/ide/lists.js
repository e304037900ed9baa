function itemWith(text, className, onclick) {
  const item = document.createElement('li');
  item.append(Object.assign(document.createElement('button'), { textContent: text, className, onclick }));
  return item;
}

/** Lists the staged lines of a file, whose hunks have no context. A click calls `unstage` with that line. */
export function drawStaged(list, hunks, unstage) {
  const items = hunks.flatMap(({ oldStart, oldCount, newStart, lines }) =>
    lines.map(({ kind, text }, at) => {
      const chosen = kind === '-' ? { removed: [oldStart + at] } : { added: [newStart + at - oldCount] };
      return itemWith(`${kind} ${text.trimEnd()}`, kind === '-' ? 'deleted' : 'added', () => unstage(chosen));
    }),
  );
  list.replaceChildren(...items);
}

/** Lists the commits that changed a file, each with the path that it had then. A click calls `show`. */
export function drawHistory(list, commits, show) {
  const items = commits.map((commit) => {
    const { oid, subject, file } = commit;
    return itemWith(`${oid.slice(0, 7)} ${subject} (${file.path})`, '', () => show(commit));
  });
  list.replaceChildren(...items);
}
