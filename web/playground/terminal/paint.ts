import type { Progress } from '../../client/index.ts';
import { formatBytes, visible, visibleLine } from '../text.ts';
import { wrapAdvice } from './wrap-advice.ts';

// All that is written to the terminal passes through here.

const STYLES = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36, grey: 90 } as const;
type Style = keyof typeof STYLES;

const COLOUR = /(\x1b\[[\d;]*m)/;
const RESET = '\x1b[m';
const BY_START: readonly [RegExp, Style][] = [
  [/^(error:|fatal:|CONFLICT )/, 'red'],
  [/^warning:/, 'yellow'],
  [/^hint:/, 'grey'],
];
const IN_HUNK: readonly [RegExp, Style][] = [
  [/^(diff --git|index|---|\+\+\+) |^\(\d+\/\d+\) /, 'bold'],
  [/^@@ /, 'cyan'],
  [/^\+/, 'green'],
  [/^-/, 'red'],
];

export function styled(style: Style, text: string): string {
  return `\x1b[${STYLES[style]}m${visible(text)}${RESET}`;
}

/**
 * Makes output safe for the terminal. Escape sequences are spelled out, but for the colours of coloured output. Advice
 * is broken into rows of `columns`.
 */
export function paint(output: string, coloured = false, columns = Infinity): string {
  const text = output.replace(/\r(?=(\x1b\[m)?\n)/g, '');
  const lines = text.split('\n');
  if (coloured) {
    const wrapped = lines.map((line) => wrapAdvice(line, columns)).join('\n');
    const parts = wrapped.split(COLOUR).map((part, at) => (at % 2 === 1 ? part : visible(part)));
    return parts.join('') + RESET;
  }
  const rules = /^@@ -\d/m.test(text) ? [...BY_START, ...IN_HUNK] : BY_START;
  const paintLine = (line: string): string => {
    const style = rules.find(([start]) => start.test(line))?.[1];
    const wrapped = wrapAdvice(line, columns);
    return style ? styled(style, wrapped) : visible(wrapped);
  };
  return lines.map(paintLine).join('\n');
}

export function describeProgress({ phase, loaded, total, unit }: Progress): string {
  const amount = (count: number): string => (unit === 'bytes' ? formatBytes(count) : String(count));
  if (!total) return `${visibleLine(phase)}: ${amount(loaded)}`;
  return `${visibleLine(phase)}: ${Math.floor((100 * loaded) / total)}% (${amount(loaded)}/${amount(total)})`;
}
