import { createContext, type RefObject, useContext, useLayoutEffect, useState } from 'react';
import type { Size } from '../pipelines/pipeline';

/** Whether a widget is visible and active, and its window, which changes when the widget pops out. */
export const WidgetContext = createContext<{ visible: boolean; isActive: boolean; owner: Window }>({
  visible: true,
  isActive: false,
  owner: window,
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
