import type { ReactElement } from 'react';
import type { SampledMesh } from '../../../core/geometry/sampled-mesh';
import { countOf } from '../../../core/numbers';
import { assetKey, wholeAssetRequest } from '../../../core/scene/assets';
import { geometryName, shownEntry } from '../../../core/session/session';
import type { ViewStatus } from '../../pipelines/live-view';
import { cancelLoading } from '../../store/geometry';
import { useSession, useStore } from '../../store/state';
import { AssetProgress, LoadProgress } from '../LoadProgress';
import { ModelName, RenderProgress } from '../picture/status';
import { ReferenceProgress } from '../ReferenceProgress';

function originOf({ origin, cloudFile }: SampledMesh): string {
  return { draft: 'draft', generated: 'generated', cache: 'from the cache', file: `from ${cloudFile}` }[
    origin
  ];
}

export function CloudStatus({ status }: { status: ViewStatus }): ReactElement {
  const source = useSession((session) => session.geometry);
  const entry = useSession(shownEntry);
  const geometry = useStore((state) => state.geometry);
  const loading = useStore((state) => state.loading);
  const bvhKey = source && assetKey(wholeAssetRequest(source));
  return (
    <>
      <ModelName entry={entry} />
      <span className="status-text" role="status" aria-label="Geometry">
        {source && geometry && (
          <>
            {geometryName(source)} · {countOf(geometry.mesh.indices.length / 3, 'triangle')} ·{' '}
            {countOf(geometry.cloud.areas.length, 'point')}, {originOf(geometry)}
          </>
        )}
      </span>
      {entry?.kind === 'reference' && <ReferenceProgress />}
      {loading ? (
        <LoadProgress progress={loading} onCancel={cancelLoading} />
      ) : (
        <AssetProgress concerns={(key) => key === bvhKey}>
          <RenderProgress status={status} />
        </AssetProgress>
      )}
    </>
  );
}
