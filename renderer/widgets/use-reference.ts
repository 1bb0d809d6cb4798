import { useContext, useEffect } from 'react';
import { watchReference } from '../store/reference';
import { WidgetContext } from './widget-context';

/** Keeps the Monte Carlo reference running while this widget is visible and wants it. */
export function useReference(isWanted: boolean): void {
  const { visible } = useContext(WidgetContext);
  useEffect(() => (visible && isWanted ? watchReference() : undefined), [visible, isWanted]);
}
