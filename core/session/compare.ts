/** The settings of the Compare widget. */
import { z } from 'zod';
import { type View, VIEW_NAMES } from '../views';
import { QUANTITIES } from './quantities';
import { choice, type Condition, data, number, numberWithin, optional, type ValuesOf } from './setting';

const SHOWS_DIFFERENCE: Condition = {
  holds: ({ compare }) => compare.mode === 'difference',
  needs: 'the difference',
};

export interface CompareSide {
  view: View;
  /** The path of this side's model. With none, the side shows the selected model. */
  model?: string;
}
type Sides = [CompareSide, CompareSide];

export const VIEW = z.enum(VIEW_NAMES);
const SIDE = z.object({ view: VIEW, model: z.string().optional() });

/** The sides of a new session: the selected model on the user's mesh, against ground truth. */
export const MESH_SIDES: Sides = [{ view: 'cloud' }, { view: 'random-walk' }];

// prettier-ignore
export const COMPARE = {
  sides: data<Sides>(z.tuple([SIDE, SIDE]), [{ view: 'sphere-model' }, { view: 'sphere-reference' }]),
  mode: choice({ label: 'Comparison', default: 'wipe', options: { wipe: 'Wipe', flip: 'Flip', difference: 'Difference' }, help: 'Both pictures side by side, in turn, or as a coloured difference' }),
  /** The position of the wipe between the two pictures, as a fraction of the width. */
  divide: data(z.number().min(0).max(1), 0.5),
  showsSecond: data(z.boolean(), false),
  range: number({ label: 'Range', unit: '%', default: 25, limits: [0.01, 1000], slider: [1, 100], logarithmic: true, when: SHOWS_DIFFERENCE, help: "The difference that gets the full colour, as a fraction of B's highlights" }),
  /** The render height of the random walk, once the user has chosen one. */
  resolution: optional(numberWithin(QUANTITIES.renderHeight)),
};
export type CompareOptions = ValuesOf<typeof COMPARE>;
