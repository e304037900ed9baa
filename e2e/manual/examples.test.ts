import { test } from 'vitest';
import { situation } from '../oracle/oracle.ts';
import { EXAMPLES } from './examples.ts';

const situations = new Map(EXAMPLES.map(({ setUp }) => [setUp, situation(setUp)]));

for (const { name, setUp, steps } of EXAMPLES) test(name, () => situations.get(setUp)?.agrees(steps));
