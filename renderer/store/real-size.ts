/** Offers the real size that a mesh file states as the scale. Files often state a wrong unit, so the user decides. */
import { formatNumber } from '../../core/numbers';
import { sameValue } from '../../core/same-value';
import { SETTINGS } from '../../core/session/settings';
import { dismiss, notify } from './notices';
import { editSession } from './session';
import { getState, useStore } from './state';

const SUBJECT = 'real size';

/** The real size, rounded as it is shown, unless the scale already has that value or cannot take it. */
export function offeredScale(realSize: number | undefined, scale: number): number | undefined {
  const size = Number(realSize?.toPrecision(4));
  const [min, max] = SETTINGS.scale.limits;
  return size >= min && size <= max && size !== scale ? size : undefined;
}

/** The longest sides of the things that people most often bring with a colour map, in mm. */
const TYPICAL_SIZES = { 'A head': 250, 'A bust': 400, 'A person': 1750 };

/**
 * Shows the offer for a file that has just been opened, or given a colour map. It is withdrawn once the scale or the
 * geometry changes.
 */
export function offerRealSize(name: string, realSize: number | undefined, hasColorMap = false): void {
  const { scale, geometry } = getState().session;
  const size = offeredScale(realSize, scale);
  // The default scale suits a small sample. A head of that size looks like wax, whatever its map.
  const seemsTooSmall = hasColorMap && scale === SETTINGS.scale.default && (realSize ?? 0) < scale;
  if (size === undefined && !seemsTooSmall) return dismiss(SUBJECT);
  const length = (mm: number): string => `${formatNumber(mm)} mm`;
  const stated = size === undefined ? [] : [[`Set the scale to ${length(size)}`, size] as const];
  const typical = (seemsTooSmall ? Object.entries(TYPICAL_SIZES) : []).map(
    ([thing, mm]) => [`${thing}, ${length(mm)}`, mm] as const,
  );
  notify(
    SUBJECT,
    'warning',
    [
      size === undefined
        ? `${name}: it states no size, so its longest side is drawn ${length(scale)} long`
        : `${name}: it states that its longest side is ${length(size)}, but the scale is ${length(scale)}`,
      ...(seemsTooSmall
        ? ['Anything this small looks waxy. Choose its real size here, or type it under Scale.']
        : []),
    ],
    Object.fromEntries(
      [...stated, ...typical].map(([label, mm]) => [label, async () => editSession({ scale: mm })]),
    ),
  );
  const stop = useStore.subscribe(({ session }) => {
    if (session.scale === scale && sameValue(session.geometry, geometry)) return;
    stop();
    dismiss(SUBJECT);
  });
}

/** The offer for the explorer's geometry. */
export function offerGeometrySize(): void {
  const { session, geometry } = getState();
  if (session.geometry && 'path' in session.geometry)
    offerRealSize(session.geometry.name, geometry?.realSize, session.maps?.color !== undefined);
}
