import { flag } from '../../table.ts';

export const quiet = flag('Print only errors and warnings.', { short: 'q' });
export const recursive = flag('Go on into the submodules inside them.');
