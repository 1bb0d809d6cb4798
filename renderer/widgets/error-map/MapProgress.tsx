import { type ReactElement, useContext, useEffect, useState } from 'react';
import { loadMapReferences, useMapReferences } from '../../store/error-map';
import { useSession } from '../../store/state';
import { WidgetContext } from '../widget-context';

/** Keeps the map's references loading while the widget is visible, and shows how far they are, with a pause button. */
export function MapProgress(): ReactElement {
  const { visible } = useContext(WidgetContext);
  const ior = useSession((session) => session.errorMap.ior);
  const seed = useSession((session) => session.reference.seed);
  const { references, error } = useMapReferences();
  const [isPaused, setIsPaused] = useState(false);
  const [retries, setRetries] = useState(0);
  useEffect(() => {
    const controller = new AbortController();
    if (visible) void loadMapReferences(ior, !isPaused, controller.signal);
    return () => controller.abort();
  }, [visible, ior, seed, isPaused, retries]);

  const known = references.filter(Boolean).length;
  const precise = references.filter((reference) => reference?.isRough === false).length;
  const [stage, done] = known < references.length ? ['Tracing', known] : ['Refining', precise];
  const isDone = precise === references.length;
  return (
    <>
      <span role="status" aria-label="Reference" className={error && 'field-error'}>
        {error ?? (isDone ? `${precise} media` : `${stage}: ${done} of ${references.length} media`)}
      </span>
      {!isDone && !isPaused && !error && (
        <progress aria-label="Tracing the reference" value={done / references.length} />
      )}
      {!isDone && (
        <button
          type="button"
          className="text-button"
          onClick={() => (error ? setRetries(retries + 1) : setIsPaused(!isPaused))}
        >
          {isPaused || error ? 'Resume' : 'Pause'}
        </button>
      )}
    </>
  );
}
