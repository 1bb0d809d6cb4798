import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { brotliDecompress } from 'node:zlib';
import { parseTar } from 'nanotar';
import { APP_ROOT, userFolder } from '../services/paths';

/** The archives of SwiftShader, and of the libraries and fonts that a bare Linux lacks. */
const ARCHIVES = ['swiftshader.tar', 'al2023.tar', 'fonts.tar'];

function packageFolder(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const folders = createRequire(join(APP_ROOT, 'package.json')).resolve.paths('@sparticuz/chromium') ?? [];
  return folders.map((folder) => join(folder, '@sparticuz', 'chromium')).find((folder) => existsSync(folder));
}

/**
 * Unpacks the Chromium inside @sparticuz/chromium, once. That package's own code would unpack it
 * under fixed names in /tmp, where two commands started together run each other's half-written files.
 */
export async function packagedChromium(): Promise<
  { executable: string; env: Record<string, string> } | undefined
> {
  const source = packageFolder();
  if (!source) return undefined;
  const { version } = JSON.parse(await readFile(join(source, 'package.json'), 'utf8')) as { version: string };
  const folder = join(userFolder('cache'), `chromium-${version}`);
  if (!existsSync(folder)) await unpack(join(source, 'bin'), folder);
  return {
    executable: join(folder, 'chromium'),
    env: { LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder },
  };
}

async function unpack(source: string, folder: string): Promise<void> {
  await mkdir(dirname(folder), { recursive: true });
  const staging = await mkdtemp(`${folder}-`);
  const inflate = async (name: string): Promise<Buffer> =>
    promisify(brotliDecompress)(await readFile(join(source, `${name}.br`)));
  try {
    const archived = (await Promise.all(ARCHIVES.map(inflate))).flatMap((archive) => parseTar(archive));
    await Promise.all(
      [{ name: 'chromium', data: await inflate('chromium') }, ...archived].map(async ({ name, data }) => {
        if (!data?.length) return;
        await mkdir(dirname(join(staging, name)), { recursive: true });
        await writeFile(join(staging, name), data, { mode: 0o755 });
      }),
    );
    const fonts = `<fontconfig><dir>${join(folder, 'fonts')}</dir><cachedir>${join(folder, 'font-cache')}</cachedir></fontconfig>`;
    await writeFile(join(staging, 'fonts.conf'), fonts);
    await rename(staging, folder);
  } catch (error) {
    // Another process may have unpacked the same folder first.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
