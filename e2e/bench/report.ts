export function median(samples: readonly number[] = []) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Whole numbers from ten up, and one decimal below. */
export function figure(value: number) {
  return Number.isFinite(value)
    ? value.toLocaleString('en-US', { maximumFractionDigits: value < 10 ? 1 : 0 })
    : '';
}

/** The median, and the least and the most. */
export function timing(samples: readonly number[] | undefined) {
  if (samples === undefined) return '';
  if (samples.length === 1) return figure(median(samples));
  return `${figure(median(samples))} (${figure(Math.min(...samples))}–${figure(Math.max(...samples))})`;
}

export function megabytes(bytes: number) {
  return `${figure(bytes / 1e6)} MB`;
}

export function times(ratio: number) {
  return Number.isFinite(ratio) ? `${figure(ratio)}×` : '';
}

/** A target, and whether a figure that was measured has met it. */
export function target(text: string, met: boolean, measured = 0) {
  return Number.isFinite(measured) ? `${text}: ${met ? 'met' : '**missed**'}` : text;
}

/** Prints a section in Markdown. The first row is the table's head. */
export function printSection(title: string, lead: string, [head = [], ...rows]: string[][]) {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`${[`### ${title}`, lead, lines.join('\n')].filter(Boolean).join('\n\n')}\n`);
}

/** Progress goes to stderr, so that stdout is the report alone. */
export function note(text: string) {
  console.error(`[${Math.round(performance.now() / 1000)} s] ${text}`);
}
