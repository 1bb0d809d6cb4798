/** How a setting is declared. Its field in the app, its flag and its .bsx key all follow from the declaration. */
import { z } from 'zod';
import type { Vec3 } from '../geometry/vector';
import { QUANTITIES, type Quantity } from './quantities';
import type { Session } from './session';

/** When a setting has an effect. Otherwise its field is hidden, and its flag gives a warning. */
export interface Condition {
  holds(session: Session): boolean;
  /** Completes "it has no effect without …". */
  needs: string;
}

interface Described {
  label: string;
  help: string;
  /** The setting's flag, as `--help` shows it. Settings that share a flag are set together. */
  flag?: string;
  when?: Condition;
}

interface Stored<Value> {
  default: Value;
  schema: z.ZodType<Value>;
}

export type NumberSetting = { kind: 'number' } & Quantity & Described & Stored<number>;
export type VectorSetting = { kind: 'vector' } & Quantity & Described & Stored<Vec3>;
export type ToggleSetting = { kind: 'toggle' } & Described & Stored<boolean>;
export type ChoiceSetting<Value extends string = string> = {
  kind: 'choice';
  /** The label of each value. */
  options: Record<Value, string>;
  values: Value[];
} & Described &
  Stored<Value>;
/** A setting with no standard control, such as a file or a stack of layers. */
export type DataSetting<Value = unknown> = {
  kind: 'data';
  flag?: undefined;
  when?: undefined;
} & Stored<Value>;

export type Setting = NumberSetting | VectorSetting | ToggleSetting | ChoiceSetting | DataSetting;

type Group = Record<string, Stored<unknown>>;
type OptionalKeys<Of extends Group> = {
  [Key in keyof Of]: undefined extends Of[Key]['default'] ? Key : never;
}[keyof Of];

export type ValuesOf<Of extends Group> = {
  [Key in Exclude<keyof Of, OptionalKeys<Of>>]: Of[Key]['default'];
} & {
  [Key in OptionalKeys<Of>]?: Of[Key]['default'];
};

export function numberWithin({ limits: [min, max], integer }: Quantity): z.ZodNumber {
  return (integer ? z.int() : z.number()).min(min).max(max);
}

export function vectorWithin(quantity: Quantity): z.ZodType<Vec3> {
  return z.tuple([numberWithin(quantity), numberWithin(quantity), numberWithin(quantity)]);
}

export function number(declared: Quantity & Described & { default: number }): NumberSetting {
  return { ...declared, kind: 'number', schema: numberWithin(declared) };
}

export function vector(declared: Quantity & Described & { default: Vec3 }): VectorSetting {
  return { ...declared, kind: 'vector', schema: vectorWithin(declared) };
}

export function toggle(declared: Described & { default: boolean }): ToggleSetting {
  return { ...declared, kind: 'toggle', schema: z.boolean() };
}

export function choice<Value extends string>(
  declared: Described & { options: Record<Value, string>; default: NoInfer<Value> },
): ChoiceSetting<Value> {
  const values = Object.keys(declared.options) as Value[];
  return { ...declared, kind: 'choice', values, schema: z.enum(values) };
}

export function data<Value>(schema: z.ZodType<Value>, initial: NoInfer<Value>): DataSetting<Value> {
  return { kind: 'data', schema, default: initial };
}

export function optional<Value>(schema: z.ZodType<Value>): DataSetting<Value | undefined> {
  return data(schema.optional(), undefined);
}

/** The zod shape of a group in a .bsx file. A key that is left out gets its default. */
export function shapeOf<Of extends Group>(group: Of): { [Key in keyof Of]: z.ZodType<Of[Key]['default']> } {
  const entries = Object.entries(group).map(([key, { schema, default: initial }]) => [
    key,
    initial === undefined ? schema : schema.default(initial),
  ]);
  return Object.fromEntries(entries) as ReturnType<typeof shapeOf<Of>>;
}

export function schemaOf<Of extends Group>(group: Of): z.ZodType<ValuesOf<Of>> {
  return z.object(shapeOf(group)) as z.ZodType as z.ZodType<ValuesOf<Of>>;
}

export function defaultsOf<Of extends Group>(group: Of): ValuesOf<Of> {
  return schemaOf(group).parse({});
}

/** The seed setting, of which each group that uses random numbers has its own. */
export const SEED = number({ ...QUANTITIES.seed, default: 1, flag: '--seed <n>' });
