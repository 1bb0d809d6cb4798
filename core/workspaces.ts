/** The bundled workspaces, and the user's arrangements of them as settings.json stores them. */
import { z } from 'zod';

// prettier-ignore
export const WORKSPACES = {
  Explore: 'The object, its profile and its error together',
  Compare: 'A large comparison with ground truth, and the ranking of the models',
  Write: 'The editor, beside the pencil plot and the error map',
  Look: 'A large picture, with materials, maps and export',
  Scene: 'Objects and lights, ray-traced',
};

export type BundledWorkspace = keyof typeof WORKSPACES;
export const WORKSPACE_NAMES = Object.keys(WORKSPACES) as BundledWorkspace[];

export function isBundledWorkspace(name: string): name is BundledWorkspace {
  return Object.hasOwn(WORKSPACES, name);
}

const WORKSPACE = z.object({
  name: z.string().min(1),
  /** The layout as it was left. Without it, a workspace has its initial one. */
  layout: z.json().optional(),
  /** The layout that one of the user's own workspaces was saved with, and that Reset Layout restores. */
  initial: z.json().optional(),
});
export type Workspace = z.infer<typeof WORKSPACE>;

export const STORED_WORKSPACES = z.object({ current: z.string(), all: z.array(WORKSPACE) });
export type Workspaces = z.infer<typeof STORED_WORKSPACES>;

/** The workspace that takes a layout from before there were workspaces. */
const OWN_LAYOUT = 'My Layout';

/** Every workspace, the bundled ones first. `layout` is the single layout that the first release stored. */
export function workspacesFrom(stored: Workspaces | undefined, layout: unknown): Workspaces {
  const released = z.record(z.string(), z.json()).safeParse(layout).data;
  const { current, all } = stored ?? {
    current: released ? OWN_LAYOUT : WORKSPACE_NAMES[0],
    all: released ? [{ name: OWN_LAYOUT, layout: released, initial: released }] : [],
  };
  const listed = [
    ...WORKSPACE_NAMES.map((name) => all.find((each) => each.name === name) ?? { name }),
    ...all.filter(({ name }) => !isBundledWorkspace(name)),
  ];
  return { current: listed.some(({ name }) => name === current) ? current : WORKSPACE_NAMES[0], all: listed };
}
