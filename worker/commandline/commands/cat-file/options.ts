import { flag, inModes, text, type Line } from '../../table.ts';

const USUAL_FORMAT = '%(objectname) %(objecttype) %(objectsize)';

export const options = {
  ...inModes(['single'], {
    exists: flag('Say by the exit code whether the object exists.', { short: 'e', own: true }),
    pretty: flag('Print the content, and for a tree its entries.', { short: 'p', own: true }),
    type: flag("Print the object's type.", { short: 't', own: true }),
    size: flag("Print the object's size.", { short: 's', own: true }),
    path: text('<path>', 'With `--filters` or `--textconv`, the path to convert for.', { completes: 'path' }),
  }),
  ...inModes(['batch'], {
    batch: text('<format>', 'Describe and print each object that stdin names.', { bare: USUAL_FORMAT }),
    batchCheck: text('<format>', 'Describe each object that stdin names.', { bare: USUAL_FORMAT }),
    batchCommand: text('<format>', 'Take `info`, `contents` and `flush` lines from stdin.', {
      bare: USUAL_FORMAT,
    }),
    batchAllObjects: flag('Take every object, and not those that stdin names.'),
    null: flag('Take names that NULs end.', { short: 'z', own: true }),
    buffer: flag('Allow output to be held back until a `flush`.'),
    unordered: flag('Allow all objects to come in any order.'),
  }),
  textconv: flag("Print a blob as its diff driver's program shows it."),
  filters: flag('Print a blob as a checkout would write it.'),
};

export type CatFileLine = Line<typeof options>;
