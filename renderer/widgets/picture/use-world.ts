import { useContext, useEffect, useMemo } from 'react';
import { walkRows } from '../../../core/comparison';
import type { WorldScene } from '../../../core/scene';
import { isTraced, type View } from '../../../core/views';
import { assetKey, assetsOf, withGeometry } from '../../../core/world/assets';
import { objectAlone } from '../../../core/world/world';
import { requireAssets } from '../../store/assets';
import { useSession, useStore } from '../../store/state';
import { WidgetContext } from '../widget-context';

const ALONE = objectAlone({ kind: 'geometry' });

/**
 * The parts of a ray-traced view, once its files have been read. Any other view gets nothing.
 * Beside an `other` view whose directional light has no width, its own has none.
 */
export function useWorld(
  view: View,
  other: View | undefined,
): {
  traced?: Pick<WorldScene, 'world' | 'assets' | 'tracing' | 'time'>;
  waitsFor?: string;
} {
  const { visible } = useContext(WidgetContext);
  const own = useSession(({ world }) => (view === 'scene' ? world : undefined));
  const angle = useSession(({ world }) =>
    isTraced(view) ? (isTraced(other ?? view) ? world.sharedLightAngle : 0) : undefined,
  );
  const isMeasured = other !== undefined;
  const source = useSession(({ geometry }) => geometry);
  const tracing = useSession((session) => session.tracing);
  const resolution = useSession((session) =>
    view === 'random-walk' ? walkRows(session) : tracing.resolution,
  );
  const time = useSession((session) => (view === 'scene' ? session.time : 0));
  const assets = useStore((state) => state.assets);
  const errors = useStore((state) => state.assetErrors);

  const world = useMemo(() => {
    if (angle === undefined) return undefined;
    return withGeometry({ ...(own ?? ALONE), sharedLightAngle: angle }, source);
  }, [own, angle, source]);
  const missing = useMemo(
    () => (world ? assetsOf(world) : []).filter((each) => !assets[assetKey(each)] && !errors[assetKey(each)]),
    [world, assets, errors],
  );
  useEffect(() => (visible ? requireAssets(missing) : undefined), [visible, missing]);

  return useMemo(() => {
    if (!world) return {};
    if (missing.length > 0) return { waitsFor: `Reading ${missing[0].path.split(/[/\\]/).at(-1)}…` };
    // The random walk is the truth, whatever the scene's own renderer is set to.
    const truth = { renderer: 'path', progressive: true, maxDepth: 100, shadowDepth: 100 } as const;
    const untouched = { denoise: false, buffer: 'picture' } as const;
    return {
      traced: {
        world,
        assets,
        time,
        tracing: { ...tracing, resolution, ...(!own && truth), ...(isMeasured && untouched) },
      },
    };
  }, [world, own, missing, assets, tracing, resolution, time, isMeasured]);
}
