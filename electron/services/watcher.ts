import { type Stats, unwatchFile, watchFile } from 'node:fs';

const INTERVAL_MS = 200;

/**
 * Reports changes to a few files. It polls their paths, because editors save in every way there is:
 * in place, by renaming over the file, by deleting it first, through a link, or on a network drive.
 */
export class FileWatcher {
  private readonly stops = new Map<string, () => void>();

  constructor(private readonly onChange: (path: string) => void) {}

  setPaths(paths: string[]): void {
    for (const [path, stop] of this.stops) {
      if (paths.includes(path)) continue;
      stop();
      this.stops.delete(path);
    }
    for (const path of paths) if (!this.stops.has(path)) this.stops.set(path, this.watch(path));
  }

  private watch(path: string): () => void {
    let timer: NodeJS.Timeout | undefined;
    const listener = (now: Stats, before: Stats): void => {
      // Node reports once a file that is missing from the start, which is no change.
      if (now.nlink === 0 && before.nlink === 0) return;
      clearTimeout(timer);
      // A file that is missing or empty is most likely in the middle of being saved.
      timer = setTimeout(() => this.onChange(path), now.size > 0 ? 30 : 4 * INTERVAL_MS);
    };
    watchFile(path, { interval: INTERVAL_MS, persistent: false }, listener);
    return () => {
      clearTimeout(timer);
      unwatchFile(path, listener);
    };
  }
}
