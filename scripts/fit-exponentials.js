// Makes the constants of bssrdfs/fitted-exponentials.bssrdf from the reference.
// Usage: node scripts/fit-exponentials.js [--seed N] [--media N] [--out FILE]
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildAll, bundleForNode, isStale, ROOT } from './build-parts.js';

if (isStale()) await buildAll();
// The fit is TypeScript. Its bundle must lie within the project, where it finds the built tracer.
const outDir = join(ROOT, 'test-output', 'fit-exponentials');
await bundleForNode({ main: 'scripts/exponentials/main.ts' }, { outDir });
await import(pathToFileURL(join(outDir, 'main.cjs')).href);
