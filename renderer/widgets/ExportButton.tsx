import { ImageDown } from 'lucide-react';
import { type ReactElement, useCallback, useContext, useEffect, useRef } from 'react';
import { IconButton } from '../controls/IconButton';
import { startPictureExport } from '../store/exports';
import { attempt } from '../store/notices';
import { type Exportable, setState } from '../store/state';
import { WidgetContext } from './widget-context';

/** The exportable views of the visible widgets, with the most recently used last. */
let offers: (() => Exportable | undefined)[] = [];

function publish(all: typeof offers): void {
  offers = all;
  setState({ exportable: all.at(-1) });
}

/** A widget's export button, which also offers the widget's view to the Export Picture command. */
export function ExportButton({ view }: { view: () => Exportable | undefined }): ReactElement {
  const { visible, isActive } = useContext(WidgetContext);
  const latest = useRef(view);
  useEffect(() => {
    latest.current = view;
  });
  const offer = useCallback(() => latest.current(), []);
  useEffect(() => {
    if (!visible) return undefined;
    publish([offer, ...offers]);
    return () => publish(offers.filter((each) => each !== offer));
  }, [visible, offer]);
  useEffect(() => {
    if (visible && isActive) publish([...offers.filter((each) => each !== offer), offer]);
  }, [visible, isActive, offer]);

  const exportOwn = (): void => attempt(Promise.resolve(view).then(startPictureExport));
  return <IconButton icon={ImageDown} label="Export the picture" onClick={exportOwn} />;
}
