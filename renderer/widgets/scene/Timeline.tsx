import { Pause, Play } from 'lucide-react';
import { type ReactElement, useContext, useEffect, useMemo, useState } from 'react';
import { sceneDuration } from '../../../core/scene/pose';
import { SETTINGS } from '../../../core/session/settings';
import { IconButton } from '../../controls/IconButton';
import { Slider } from '../../controls/Slider';
import { withoutUndoStep } from '../../store/history';
import { editSession } from '../../store/session';
import { useSession, useStore } from '../../store/state';
import { WidgetContext } from '../widget-context';
import { eachFrame } from '../each-frame';

/** The play button and the time slider, shown only while something in the scene is animated. */
export function Timeline(): ReactElement | undefined {
  const { visible, owner } = useContext(WidgetContext);
  const world = useSession((session) => session.world);
  const assets = useStore((state) => state.assets);
  const time = useSession((session) => session.time);
  const duration = useMemo(() => sceneDuration(world, assets), [world, assets]);
  const [isPlaying, setIsPlaying] = useState(false);
  useEffect(
    () =>
      isPlaying && visible && duration > 0
        ? eachFrame(owner, (seconds) =>
            withoutUndoStep(() => editSession((session) => ({ time: (session.time + seconds) % duration }))),
          )
        : undefined,
    [isPlaying, visible, owner, duration],
  );
  if (duration === 0) return undefined;
  return (
    // Focusing the time's slider or field pauses playback.
    <div
      className="toolbar timeline"
      onFocus={({ target }) => target.tagName === 'INPUT' && setIsPlaying(false)}
    >
      <IconButton
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? 'Pause' : 'Play'}
        onClick={() => setIsPlaying(!isPlaying)}
      />
      <Slider
        quantity={{ ...SETTINGS.time, slider: [0, duration] }}
        value={Number(time.toFixed(3))}
        onChange={(value) => editSession({ time: value })}
      />
    </div>
  );
}
