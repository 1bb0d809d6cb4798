import { createContext, type RefObject, useContext, useLayoutEffect, useState } from 'react';
import type { Size } from '../pipelines/pipeline';

interface WidgetState {
  visible: boolean;
  isActive: boolean;
  /** Whether it is too low for a table under its picture. */
  isShort: boolean;
  /** The widget's window, which changes when it pops out. */
  owner: Window;
  /** Whether its panel of settings is open, which the layout remembers. */
  showsSettings: boolean;
  setShowsSettings: (shows: boolean) => void;
}

export const WidgetContext = createContext<WidgetState>({
  visible: true,
  isActive: false,
  isShort: false,
  owner: window,
  showsSettings: false,
  setShowsSettings: () => undefined,
});

/** An element's size in CSS pixels, or in the device's, once it has one. */
export function useSize(
  ref: RefObject<HTMLElement | null>,
  unit: 'css' | 'device' = 'css',
): Size | undefined {
  const { owner } = useContext(WidgetContext);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    const measure = (): void => {
      const [width, height] = [element.clientWidth, element.clientHeight].map((side) =>
        Math.round(side * (unit === 'css' ? 1 : owner.devicePixelRatio)),
      );
      if (width > 0 && height > 0)
        setSize((old) => (old?.width === width && old.height === height ? old : { width, height }));
    };
    // A ResizeObserver only observes elements in its own window.
    const observer = new (owner as typeof window).ResizeObserver(measure);
    observer.observe(element);
    owner.addEventListener('resize', measure);
    return () => {
      observer.disconnect();
      owner.removeEventListener('resize', measure);
    };
  }, [ref, owner, unit]);
  return size;
}
