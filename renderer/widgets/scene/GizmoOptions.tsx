import { Magnet } from 'lucide-react';
import type { ReactElement } from 'react';
import { Checkbox } from '../../controls/choices';
import { IconButton } from '../../controls/IconButton';
import { Section } from '../../controls/Section';
import { Slider } from '../../controls/Slider';
import { DEFAULT_STEPS, STEPS, type TransformTool, useGizmoOptions } from '../../store/gizmo';

export function SnapButton(): ReactElement {
  const snaps = useGizmoOptions((options) => options.snaps);
  return (
    <IconButton
      icon={Magnet}
      label="Snap (Ctrl during a drag does the opposite)"
      pressed={snaps}
      onClick={() => useGizmoOptions.setState({ snaps: !snaps })}
    />
  );
}

export function GizmoSection(): ReactElement {
  const { isLocal, steps } = useGizmoOptions();
  return (
    <Section title="Gizmo and snapping" closed>
      {(Object.keys(STEPS) as TransformTool[]).map((tool) => (
        <Slider
          key={tool}
          quantity={STEPS[tool]}
          value={steps[tool]}
          initial={DEFAULT_STEPS[tool]}
          onChange={(step) => useGizmoOptions.setState({ steps: { ...steps, [tool]: step } })}
        />
      ))}
      <Checkbox
        label="Local axes"
        help="Moves and rotates along the selection's own axes, not the world's. Scaling always uses its own"
        value={isLocal}
        onChange={(value) => useGizmoOptions.setState({ isLocal: value })}
      />
    </Section>
  );
}
