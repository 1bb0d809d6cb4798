import type { ReactElement } from 'react';
import { CLOUD } from '../../../core/session/cloud';
import { QUANTITIES } from '../../../core/session/quantities';
import type { SettingKey } from '../../../core/session/settings';
import { DEFAULT_WALK_HEIGHT, type View, VIEWS } from '../../../core/views';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { setPointCount } from '../../store/geometry';
import { editSession } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { SettingField } from '../SettingField';

/** The settings whose fields are in the Light section, in a toolbar or on the timeline. */
// prettier-ignore
const ELSEWHERE: SettingKey[] = [
  'cloud.shadows', 'cloud.directions', 'cloud.display', 'world.sharedLightAngle', 'time',
];

/** A section of settings for each view. A setting that two of them read is shown once. */
export function ViewSections({ views }: { views: View[] }): ReactElement[] {
  const drawn = [...new Set(views)].filter((view) => VIEWS[view].hasWidget);
  const hasField = (key: SettingKey, view: View): boolean =>
    !ELSEWHERE.includes(key) &&
    key !== VIEWS[view].seed &&
    drawn.find((each) => VIEWS[each].settings.includes(key)) === view;
  const sections = drawn.map((view) => (
    <Section key={view} title={VIEWS[view].label}>
      {VIEWS[view].settings
        .filter((key) => hasField(key, view))
        .map((key) =>
          key === 'cloud.points' ? <PointsField key={key} /> : <SettingField key={key} of={key} />,
        )}
    </Section>
  ));
  if (!views.includes('random-walk')) return sections;
  return [...sections, <RandomWalkSection key="random-walk" hasSamples={!views.includes('scene')} />];
}

/** The point count's slider, or a button that generates new points if the cloud came from a file. */
function PointsField(): ReactElement {
  const points = useSession(({ cloud }) => cloud.points);
  const isFromFile = useStore(({ geometry, loading }) => geometry?.origin === 'file' && !loading);
  if (!isFromFile)
    return (
      <Slider
        quantity={CLOUD.points}
        value={points}
        initial={CLOUD.points.default}
        onChange={setPointCount}
      />
    );
  return (
    <div className="row">
      <span className="row-label">{CLOUD.points.label}</span>
      <button
        type="button"
        className="text-button"
        data-help="Replaces the file's points with new ones on the same surface"
        onClick={() => setPointCount(points)}
      >
        Generate new points
      </button>
    </div>
  );
}

/** The random walk's section. Its other settings are shared with the scene, whose widget has their fields. */
function RandomWalkSection({ hasSamples }: { hasSamples: boolean }): ReactElement {
  const height = useSession((session) => VIEWS['random-walk'].maxHeight(session));
  return (
    <Section title={VIEWS['random-walk'].label}>
      {hasSamples && <SettingField of="tracing.samples" always />}
      <Slider
        quantity={QUANTITIES.renderHeight}
        value={height}
        initial={DEFAULT_WALK_HEIGHT}
        onChange={(value) => editSession({ 'compare.resolution': value })}
      />
    </Section>
  );
}
