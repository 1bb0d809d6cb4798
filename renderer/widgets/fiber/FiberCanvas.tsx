import { events, type Renderer, type RootStore } from '@react-three/fiber';
import {
  type ReactElement,
  type ReactNode,
  useContext,
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
} from 'react';
import { eachFrame } from '../each-frame';
import { keepContext } from '../keep-context';
import { useSize, WidgetContext } from '../widget-context';
import { createFiberRoot, type FiberRoot } from './root';
import { webGlRenderer } from './webgl-renderer';

interface Props {
  children: ReactNode;
  renderer?: (canvas: HTMLCanvasElement) => Renderer;
  /** Whether the camera is orthographic, with one unit to a CSS pixel. */
  orthographic?: boolean;
  /** Is told why there is no picture, and with nothing once there is one again. */
  onFault?: (message: string | undefined) => void;
}

/** The library's frames come from the main window, which has none while it is hidden. A pop-out then gives its own. */
function drawWhileMainWindowIsHidden(owner: Window, store: RootStore): () => void {
  let stop: (() => void) | undefined;
  const draw = (): void => {
    const { internal, advance } = store.getState();
    if (internal.frames > 0) advance(performance.now());
  };
  const follow = (): void => {
    stop?.();
    stop = document.hidden ? eachFrame(owner, draw) : undefined;
  };
  follow();
  document.addEventListener('visibilitychange', follow);
  return () => {
    stop?.();
    document.removeEventListener('visibilitychange', follow);
  };
}

/**
 * Fills its parent with a React Three Fiber scene, which is drawn on demand. Unlike the library's `Canvas`, it holds
 * no context while its widget is hidden, comes back after a context loss, and works in a pop-out window.
 */
export function FiberCanvas({
  children,
  renderer = webGlRenderer,
  orthographic,
  onFault,
}: Props): ReactElement {
  const { visible, owner } = useContext(WidgetContext);
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const [opened, setOpened] = useState<{ root: FiberRoot; gl: Renderer; isClosed: boolean }>();

  useEffect(() => {
    if (!visible) return undefined;
    return keepContext(() => {
      const canvas = document.createElement('canvas');
      const gl = renderer(canvas);
      const current = { root: createFiberRoot(canvas), gl, isClosed: false };
      holder.current?.append(canvas);
      setOpened(current);
      onFault?.(undefined);
      return {
        canvas,
        close() {
          current.isClosed = true;
          current.root.unmount();
        },
      };
    }, onFault);
  }, [visible, owner, renderer, onFault]);

  useLayoutEffect(() => {
    if (!opened || opened.isClosed || !size) return undefined;
    const { root, gl } = opened;
    void root.configure({
      gl,
      events,
      orthographic,
      flat: true,
      frameloop: 'demand',
      dpr: owner.devicePixelRatio,
      size: { ...size, top: 0, left: 0 },
    });
    const store = root.render(children);
    return owner === window ? undefined : drawWhileMainWindowIsHidden(owner, store);
  }, [opened, size, owner, orthographic, children]);

  return <div ref={holder} className="fiber-canvas" />;
}
