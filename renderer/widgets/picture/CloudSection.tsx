import type { ReactElement } from 'react';
import { usesEnvironment } from '../../../core/session/lighting';
import { QUANTITIES } from '../../../core/session/quantities';
import { DEFAULT_SESSION } from '../../../core/session/session';
import { Checkbox } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { setPointCount } from '../../store/geometry';
import { editGroup } from '../../store/session';
import { useSession, useStore } from '../../store/state';

export function CloudSection(): ReactElement {
  const cloud = useSession((session) => session.cloud);
  const inEnvironment = useSession((session) => usesEnvironment(session.lighting));
  // A cloud from a file has its own count, until the user asks for another.
  const given = useStore(({ geometry, loading }) =>
    geometry?.origin === 'file' && !loading ? geometry.cloud.areas.length : undefined,
  );
  return (
    <Section title="Point cloud">
      {given === undefined ? (
        <Slider
          quantity={QUANTITIES.points}
          value={cloud.points}
          initial={DEFAULT_SESSION.cloud.points}
          onChange={setPointCount}
        />
      ) : (
        <div className="row">
          <span className="row-label">Points</span>
          <button
            type="button"
            className="text-button"
            title="Replaces the file's points with new ones on the same surface"
            onClick={() => setPointCount(cloud.points)}
          >
            Generate new points
          </button>
        </div>
      )}
      {cloud.display === 'radiance' && (
        <>
          {(['epsilon', 'samples'] as const).map((key) => (
            <Slider
              key={key}
              quantity={QUANTITIES[key]}
              value={cloud[key]}
              initial={DEFAULT_SESSION.cloud[key]}
              onChange={(value) => editGroup('cloud', { [key]: value })}
            />
          ))}
          <Checkbox
            label="Add single scattering"
            help="Light that scatters once on its way through. Leave it off for a model that already includes it."
            value={cloud.singleScattering}
            onChange={(singleScattering) => editGroup('cloud', { singleScattering })}
          />
          {inEnvironment && (
            <Checkbox
              label="Add reduced radiance"
              help="The environment as it is seen through the object, unscattered"
              value={cloud.reducedRadiance}
              onChange={(reducedRadiance) => editGroup('cloud', { reducedRadiance })}
            />
          )}
        </>
      )}
    </Section>
  );
}
