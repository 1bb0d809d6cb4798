/** The parts of a status bar that show the loading of meshes and maps. */
import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Progress } from '../../core/bridge';
import { countOf } from '../../core/numbers';
import { cancelAssetLoads, cancelledAssets, resumeAssets } from '../store/assets';
import { cancelMapLoads } from '../store/maps';
import { useStore } from '../store/state';

export function LoadProgress({
  progress,
  onCancel,
}: {
  progress: Progress;
  onCancel: () => void;
}): ReactElement {
  return (
    <>
      <span>{progress.stage}</span>
      <progress aria-label={progress.stage} value={progress.fraction} />
      <button type="button" className="text-button" onClick={onCancel}>
        Cancel
      </button>
    </>
  );
}

function progressOf([{ progress }, ...others]: { progress: Progress }[]): Progress {
  return others.length > 0
    ? { ...progress, stage: `${progress.stage}, and ${others.length} more` }
    : progress;
}

/**
 * The progress of the asset loads whose keys `concerns` accepts, and then of maps. While none is running, it shows a button that
 * resumes any cancelled loads, and then its children.
 */
export function AssetProgress({
  concerns = () => true,
  children,
}: {
  concerns?: (key: string) => boolean;
  children?: ReactElement | false;
}): ReactElement {
  const loads = useStore(useShallow(({ assetLoads }) => assetLoads.filter(({ key }) => concerns(key))));
  const cancelled = useStore(useShallow((state) => cancelledAssets(state).filter(concerns)));
  const mapLoads = useStore((state) => state.mapLoads);
  if (loads.length > 0)
    return <LoadProgress progress={progressOf(loads)} onCancel={() => cancelAssetLoads(loads)} />;
  if (mapLoads.length > 0) return <LoadProgress progress={progressOf(mapLoads)} onCancel={cancelMapLoads} />;
  return (
    <>
      {cancelled.length > 0 && (
        <>
          <span>{countOf(cancelled.length, 'mesh', 'meshes')} not loaded</span>
          <button type="button" className="text-button" onClick={() => resumeAssets(cancelled)}>
            Load
          </button>
        </>
      )}
      {children}
    </>
  );
}
