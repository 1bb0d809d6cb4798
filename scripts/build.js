// Builds the app into dist/. With --if-stale, it does so only when a source is newer than the last build.
import { buildAll, isStale } from './build-parts.js';

if (!process.argv.includes('--if-stale') || isStale()) await buildAll();
