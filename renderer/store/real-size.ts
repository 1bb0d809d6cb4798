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

/** Shows the offer for a file that has just been opened. It is withdrawn once the scale or the geometry changes. */
export function offerRealSize(name: string, realSize: number | undefined): void {
  const { scale, geometry } = getState().session;
  const size = offeredScale(realSize, scale);
  if (size === undefined) return dismiss(SUBJECT);
  const length = `${formatNumber(size)} mm`;
  notify(
    SUBJECT,
    'warning',
    [`${name}: it states that its longest side is ${length}, but the scale is ${formatNumber(scale)} mm`],
    { [`Set the scale to ${length}`]: async () => editSession({ scale: size }) },
  );
  const stop = useStore.subscribe(({ session }) => {
    if (session.scale === scale && sameValue(session.geometry, geometry)) return;
    stop();
    dismiss(SUBJECT);
  });
}
