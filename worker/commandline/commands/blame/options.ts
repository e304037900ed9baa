import { diffOptions } from '../../output/diff/options.ts';
import { walkOptions } from '../../output/log/options.ts';
import { flag, list, text, type Values } from '../../table.ts';

const own = { own: true } as const;
const { since, after, firstParent, date } = walkOptions;
const { ignoreAllSpace, diffAlgorithm, minimal, indentHeuristic, textconv, abbrev } = diffOptions;

export const blameOptions = {
  lines: list('<range>', 'Only these lines: `<start>,<end>`, each a number or /regex/, or `:<function>`.', {
    short: 'L',
    ...own,
  }),
  contents: text('<file>', "Blame this in the place of the work tree's file.", { completes: 'path' }),
  reverse: flag('Find the last commit of a range in which each line was still there.'),
  moves: text('<score>', 'Find lines that moved within the file.', { short: 'M', bare: '', ...own }),
  copies: list('<score>', 'Find lines from other files. Repeat it to look in more of them.', {
    short: 'C',
    bare: '',
    ...own,
  }),
  ignoreRev: list('<revision>', 'Look past this commit.', { completes: 'revision' }),
  ignoreRevsFile: list('<file>', 'Look past the commits in this file.', { completes: 'path' }),
  ...{ since, after, firstParent, ignoreAllSpace, diffAlgorithm, minimal, indentHeuristic, textconv },
  root: flag('Do not take a first commit for a boundary.'),
  blankBoundary: flag('Leave the ids of boundary commits blank.', { short: 'b', ...own }),
  longIds: flag('Give whole ids.', { short: 'l', ...own }),
  rawTime: flag('Give times as seconds.', { short: 't', ...own }),
  showName: flag("Give the file's name in each commit.", { short: 'f' }),
  showNumber: flag("Give the line's number in each commit.", { short: 'n' }),
  showEmail: flag('Give addresses, not names.', { short: 'e' }),
  suppress: flag('Leave out authors and times.', { short: 's', ...own }),
  annotate: flag('Print as `git annotate` does.', { short: 'c', ...own }),
  colorLines: flag("Colour a line that has the last one's commit."),
  colorByAge: flag('Colour lines by their age.'),
  porcelain: flag('Print for programs.', { short: 'p' }),
  linePorcelain: flag("The same, with all of its commit's details at each line."),
  incremental: flag('Print for programs, in the order in which commits are found.'),
  ...{ date, abbrev },
};
export type BlameValues = Values<typeof blameOptions>;
