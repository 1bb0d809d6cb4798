/** Keeps the files that scenes use read, and lets go of the rest. */
import { messageOf } from '../../core/errors';
import { type Asset, assetKey, type AssetRequest, assetsOf, withGeometry } from '../../core/world/assets';
import { objectAlone } from '../../core/world/world';
import { request } from '../host/host';
import { attempt, notify } from './notices';
import { getState, setState } from './state';

const reading = new Set<string>();

export function keepAsset(wanted: AssetRequest, asset: Asset): void {
  const { session, assets } = getState();
  const worlds = [session.world, objectAlone({ kind: 'geometry' })];
  const used = new Set(
    worlds.flatMap((world) => assetsOf(withGeometry(world, session.geometry))).map(assetKey),
  );
  setState({
    assets: {
      ...Object.fromEntries(Object.entries(assets).filter(([key]) => used.has(key))),
      [assetKey(wanted)]: asset,
    },
  });
}

export function requireAssets(all: AssetRequest[]): void {
  for (const wanted of all) {
    const key = assetKey(wanted);
    const { assets, assetErrors } = getState();
    if (assets[key] || assetErrors[key] || reading.has(key)) continue;
    reading.add(key);
    attempt(read(wanted).finally(() => reading.delete(key)));
  }
}

/** The rest of a scene is shown without a file that cannot be read. */
async function read(wanted: AssetRequest): Promise<void> {
  try {
    keepAsset(wanted, await request('readAsset', wanted));
  } catch (error) {
    if (!getState().missing.includes(wanted.path)) notify(assetKey(wanted), 'error', [messageOf(error)]);
    setState(({ assetErrors }) => ({
      assetErrors: { ...assetErrors, [assetKey(wanted)]: messageOf(error) },
    }));
  }
}

/** A file that is opened again may have changed. */
export function forgetAsset(path: string): void {
  const key = assetKey({ path, whole: true });
  setState(({ assets }) => ({
    assetErrors: {},
    assets: assets[key] ? { ...assets, [key]: undefined } : assets,
  }));
}
