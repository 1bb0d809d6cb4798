/** What an export target provides, and what the targets share. */
import { formatNumber } from '../numbers';
import type { Boundary } from '../optics/half-space';
import type { Material } from '../optics/material';
import { rgb, type Rgb } from '../optics/rgb';
import type { ShadowEdge } from '../optics/shadow-edge';
import type { Quantity } from '../session/quantities';
import type { ExportedMap } from './color-map';

export type Values = Record<string, number | Rgb>;

export interface Sampling {
  seed: number;
  /** Awaited between slices of work on this thread, so that a page stays responsive. */
  pause?: () => Promise<void>;
}

export interface FitInput {
  material: Material;
  /** The Monte Carlo reference's shadow edge in each channel, in mm. */
  reference: ShadowEdge[];
  /** The shadow edges of a plain medium behind a real boundary. */
  trace: (medium: Material) => Promise<ShadowEdge[]>;
  /** With a map, `material` is the medium of the map's median colour. */
  colorMap?: ExportedMap;
  sampling: Sampling;
}

/** What the target will show. */
export interface Prediction {
  /** The shadow edge in each channel, in mm. */
  edges: ShadowEdge[];
  /** Why the edges may differ from the reference's. It follows "because". */
  limit: string;
  /** The values as the program's own interface names and takes them, for a scene unit in mm. */
  fields(unit: number): Values;
  /** The fields that take a choice or an image. They replace those of the same name. */
  choices?: Record<string, string>;
}

export type Fields = Record<string, number | Rgb | string>;

/** All that the user has to set in the program's interface. */
export function fieldsToCopy(prediction: Prediction, unit: number): Fields {
  return { ...prediction.choices, ...prediction.fields(unit), ...prediction.choices };
}

export interface Written {
  /** The numbers of `body`, under the keys of the JSON. */
  values: Values;
  notes: string[];
  /** A body that has no comments takes the header in a way of its own. */
  body: string | ((header: string[]) => string);
}

export interface Fit {
  /** One for each of the target's `versions`. */
  predictions: Prediction[];
  write(unit: number): Written;
}

/** Which of a renderer's `versions` and `methods` the values are for, by index, and its scene unit in mm. */
export interface Setup {
  version: number;
  method: number;
  unit: number;
}

/** How to read the values of a renderer whose material is a colour and a radius. */
export interface TypedValues {
  /** Its ways to draw subsurface scattering, if it has several. The export is for the first. */
  methods?: string[];
  /** The fields, under the same names as in `Prediction.fields`. */
  quantities: Record<string, Omit<Quantity, 'label'>>;
  isIdle?(field: string, setup: Setup): boolean;
  /** What the renderer shows with these values, and the g and η that they state. */
  read(
    fields: Values,
    setup: Setup & { sampling: Sampling },
  ): Promise<Partial<Boundary> & { edges: ShadowEdge[] }>;
}

export interface ExportTarget {
  label: string;
  /** The releases that the mapping is for. The first one is `predicted`. */
  versions: string[];
  extension: string;
  /** The usual length in mm of the target program's scene unit. */
  unit: number;
  comment?: (line: string) => string;
  /** What is lost even when the total and the width match. It follows "but". */
  loses: string;
  /** Why a colour map cannot go along, if it cannot. */
  refusesMap?(map: ExportedMap): string | undefined;
  /** Whether the exported file holds the colour map, in place of naming it. */
  embedsMap?: boolean;
  fit(input: FitInput): Promise<Fit>;
  typed?: TypedValues;
}

const MIN_EXTINCTION = 1e-9;

/** The extinction coefficient σt, per mm. It is kept above 0, since the targets divide by it. */
export function extinctionOf({ sigmaA, sigmaS }: Material): Rgb {
  return rgb((c) => Math.max(sigmaA[c] + sigmaS[c], MIN_EXTINCTION));
}

/** The single-scattering albedo σs/σt. */
export function albedoOf(material: Material): Rgb {
  const extinction = extinctionOf(material);
  return rgb((c) => material.sigmaS[c] / extinction[c]);
}

/** The `limit` of a target that traces the very medium that it is given. */
export const ONE_MEDIUM = "it takes one RGB medium in place of the skin's spectral layers";

/** Splits RGB values into a colour whose largest channel is 1, and a scale factor. */
export function splitColorAndScale(values: Rgb): [color: Rgb, factor: number] {
  const largest = Math.max(...values);
  return [rgb((c) => (largest > 0 ? values[c] / largest : 1)), largest];
}

export function formatValues(values: Fields[string], separator = ', ', digits = 6): string {
  if (typeof values === 'string') return values;
  return [values]
    .flat()
    .map((value) => formatNumber(value, digits))
    .join(separator);
}

/** One indented line for each field, for a program that has no file format to write. */
export function listFields(fields: Fields): string {
  return Object.entries(fields)
    .map(([name, value]) => `    ${name}: ${formatValues(value)}`)
    .join('\n');
}

export function scalarOf(value: number | Rgb): number {
  return Array.isArray(value) ? value[0] : value;
}

export function colorOf(value: number | Rgb): Rgb {
  return Array.isArray(value) ? value : [value, value, value];
}
