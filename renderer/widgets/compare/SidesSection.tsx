import { Fragment, type ReactElement } from 'react';
import type { CompareOptions, CompareSide } from '../../../core/session/compare';
import { isGroundTruth, isSphere, isTraced, reads, type View, VIEW_NAMES, VIEWS } from '../../../core/views';
import { Select } from '../../controls/choices';
import { Section } from '../../controls/Section';
import { loadGeometry } from '../../store/geometry';
import { attempt } from '../../store/notices';
import { editGroup } from '../../store/session';
import { useSession } from '../../store/state';
import { SettingField } from '../SettingField';
import { SIDE_LETTERS } from './sides';

const VIEW_LABELS = Object.fromEntries(VIEW_NAMES.map((view) => [view, VIEWS[view].label])) as Record<
  View,
  string
>;

export function SidesSection(): ReactElement {
  const sides = useSession(({ compare }) => compare.sides);
  const models = useSession((session) => session.models);
  const showsSphere = useSession(
    ({ geometry }) => geometry !== undefined && 'shape' in geometry && geometry.shape === 'sphere',
  );
  const hasGobo = useSession((session) => session.lighting.mode === 'filtered');
  const hasCoat = useSession((session) => session.coat !== undefined);
  const options: Record<string, string> = {
    '': 'The selected one',
    ...Object.fromEntries(models.map(({ path, name }) => [path, name])),
  };
  const edit = (k: number, change: Partial<CompareSide>): void =>
    editGroup('compare', { sides: sides.with(k, { ...sides[k], ...change }) as CompareOptions['sides'] });
  return (
    <Section title="Compare">
      {sides.map(({ view, model = '' }, k) => (
        <Fragment key={SIDE_LETTERS[k]}>
          <Select
            help="The picture on this side"
            label={`View ${SIDE_LETTERS[k]}`}
            options={VIEW_LABELS}
            value={view}
            onChange={(value) => edit(k, { view: value })}
          />
          {!isGroundTruth(view) && (
            <Select
              help="The model on this side; by default the selected one"
              label={`Model ${SIDE_LETTERS[k]}`}
              options={options}
              value={model in options ? model : ''}
              onChange={(path) => edit(k, { model: path || undefined })}
            />
          )}
        </Fragment>
      ))}
      {sides.some(({ view }) => isSphere(view)) &&
        sides.some(({ view }) => !isSphere(view) && view !== 'scene') &&
        !showsSphere && (
          <p className="hint">
            The geometry is not the sphere.{' '}
            <button
              type="button"
              className="text-button"
              onClick={() => attempt(loadGeometry({ shape: 'sphere' }))}
            >
              Show the sphere
            </button>
          </p>
        )}
      {hasGobo && sides.some(({ view }) => !reads(view, 'lighting.filter')) && (
        <p className="hint">
          The gobo is left out here, since only the point cloud and the real-time techniques can have one.
        </p>
      )}
      {hasCoat && sides.some(({ view }) => isTraced(view)) && (
        <p className="hint">The coat is left out here, since a path-traced object cannot have it.</p>
      )}
      <SettingField of="compare.range" />
    </Section>
  );
}
