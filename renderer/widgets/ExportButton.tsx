import { ImageDown } from 'lucide-react';
import { type ReactElement, useContext, useEffect, useRef } from 'react';
import { IconButton } from '../controls/IconButton';
import { startPictureExport } from '../store/exports';
import { attempt } from '../store/notices';
import { type Exportable, setState } from '../store/state';
import { WidgetContext } from './widget-context';

/** The exportable views of the visible widgets, with the most recently used last. */
let offers: (() => Exportable | undefined)[] = [];

/** A widget's export button, which also offers the widget's view to the Export Picture command. */
export function ExportButton({ view }: { view: () => Exportable | undefined }): ReactElement {
  const { visible, isActive } = useContext(WidgetContext);
  const latest = useRef(view);
  useEffect(() => {
    latest.current = view;
  });
  useEffect(() => {
    if (!visible) return undefined;
    const offer = (): Exportable | undefined => latest.current();
    const publish = (all: typeof offers): void => setState({ exportable: (offers = all).at(-1) });
    publish([...offers, offer]);
    return () => publish(offers.filter((each) => each !== offer));
  }, [visible, isActive]);

  const exportOwn = (): void => attempt(Promise.resolve(view).then(startPictureExport));
  return <IconButton icon={ImageDown} label="Export the picture" onClick={exportOwn} />;
}
