import { webcrypto } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { PARTIAL_SUFFIX, writeAtomically } from './files';
import { userFolder } from './paths';

const DEFAULT_MEGABYTES = 1024;
const CHECKSUM_BYTES = 32;
/** A partial file this old was left by a crash. */
const ABANDONED_MS = 3_600_000;

/** Web Crypto hashes off the event loop. */
async function checksum(bytes: Uint8Array): Promise<Buffer> {
  return Buffer.from(await webcrypto.subtle.digest('SHA-256', bytes));
}

function configuredLimit(): number {
  const megabytes = Number.parseFloat(process.env.BSSRDF_EXPLORER_CACHE_MB ?? '');
  return 2 ** 20 * (megabytes >= 0 ? megabytes : DEFAULT_MEGABYTES);
}

/** Files that start as PTC and end with their SHA-256, which other readers never reach. The least recently used go first. */
export class CloudCache {
  constructor(
    private readonly folder = join(userFolder('cache'), 'clouds'),
    private readonly maxBytes = configuredLimit(),
  ) {}

  /** A damaged entry counts as missing, and the next `put` replaces it. */
  async get(key: string): Promise<Buffer | undefined> {
    const path = this.pathOf(key);
    const file = await readFile(path).catch(() => undefined);
    const ptc = file?.subarray(0, -CHECKSUM_BYTES);
    if (!file || !ptc || !(await checksum(ptc)).equals(file.subarray(-CHECKSUM_BYTES))) return undefined;
    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return ptc;
  }

  async put(key: string, ptc: Uint8Array): Promise<void> {
    if (ptc.length + CHECKSUM_BYTES > this.maxBytes) return;
    await mkdir(this.folder, { recursive: true });
    await writeAtomically(this.pathOf(key), Buffer.concat([ptc, await checksum(ptc)]));
    await this.trim();
  }

  private pathOf(key: string): string {
    return join(this.folder, `${key}.ptc`);
  }

  private async trim(): Promise<void> {
    const listed = await Promise.all(
      (await readdir(this.folder)).map(async (name) => {
        const path = join(this.folder, name);
        // Another instance may remove it first.
        const info = await stat(path).catch(() => undefined);
        return info ? [{ path, size: info.size, used: info.mtimeMs }] : [];
      }),
    );
    const doomed: string[] = [];
    let kept = 0;
    for (const { path, size, used } of listed.flat().toSorted((a, b) => b.used - a.used)) {
      if (path.endsWith('.ptc')) kept += size;
      const abandoned = path.endsWith(PARTIAL_SUFFIX) && used < Date.now() - ABANDONED_MS;
      if (abandoned || (path.endsWith('.ptc') && kept > this.maxBytes)) doomed.push(path);
    }
    await Promise.all(doomed.map((path) => rm(path, { force: true })));
  }
}
