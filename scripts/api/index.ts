import * as fs from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../build/package.ts';
import { optionShapes } from './option-shapes.ts';

const path = `${ROOT}/web/client/option-shapes.json`;
const style = { ...(await resolveConfig(path)), filepath: path };
fs.writeFileSync(path, await format(JSON.stringify(optionShapes()), style));
