/** Runs before each test file. Its hooks are the first to be added, so they run after the file's own. */
import { afterAll, afterEach } from 'vitest';
import { checkConsole } from './console';

afterEach(checkConsole);
afterAll(checkConsole);
