/** The Python script that makes the fitted material in Blender. */
import { UDIM_TOKEN } from '../maps/udim';
import type { Boundary } from '../optics/half-space';
import { rgb, type Rgb } from '../optics/rgb';
import { type ExportedMap, isUdimSet } from './color-map';
import type { CyclesVersion } from './cycles';
import { formatValues } from './target';

export interface VersionFit {
  version: CyclesVersion;
  color: Rgb;
  /** In mm. */
  radius: Rgb;
  /** From a colour map's reflectance to the node's colour. */
  curve?: number[][];
}

function valuesFor(
  { version: { first, method }, color, radius, curve }: VersionFit,
  index: number,
  unit: number,
): string {
  const points = curve?.map(([x, y]) => `(${x}, ${formatValues(y, '', 4)})`);
  const lines = [
    `METHOD = "${method}"`,
    `COLOR = (${formatValues(color)})`,
    `RADIUS = (${formatValues(rgb((c) => radius[c] / unit))})`,
    ...(points ? [`CURVE = [${points.join(', ')}]`] : []),
  ];
  return index === 0
    ? lines.join('\n')
    : [`if bpy.app.version >= (${first.join(', ')}):`, ...lines].join('\n    ');
}

function mapNodes(map: ExportedMap): string {
  const [first, ...others] = map.tiles.map(({ udim }) => udim);
  const tiles = `
texture.image.source = "TILED"
for number in [${others.join(', ')}]:
    if not texture.image.tiles.get(number):
        texture.image.tiles.new(number)`;
  return `

# The map holds reflectances, and the curve turns each into the colour that shows it.
text = getattr(bpy.context.space_data, "text", None)
folder = os.path.dirname(bpy.path.abspath(text.filepath) if text else __file__)
texture = nodes.new("ShaderNodeTexImage")
texture.location = (-650, 0)
texture.image = bpy.data.images.load(os.path.join(folder, ${JSON.stringify(map.file.replace(UDIM_TOKEN, String(first)))}))${isUdimSet(map) ? tiles : ''}
curves = nodes.new("ShaderNodeRGBCurve")
curves.location = (-320, 0)
points = curves.mapping.curves[3].points
for x, y in CURVE[1:-1]:
    points.new(x, y)
for point in points:
    point.handle_type = "VECTOR"
curves.mapping.update()
links.new(texture.outputs["Color"], curves.inputs["Color"])
links.new(curves.outputs["Color"], walk.inputs["Color"])`;
}

export function blenderScript(
  fits: VersionFit[],
  { g, ior }: Boundary,
  unit: number,
  map?: ExportedMap,
): string {
  return `${map ? 'import os\n\n' : ''}import bpy

# The same values mean another material from one version to the next.
${fits.map((fit, index) => valuesFor(fit, index, unit)).join('\n')}

material = bpy.data.materials.new("Translucent")
material.use_nodes = True
nodes, links = material.node_tree.nodes, material.node_tree.links
nodes.clear()
walk = nodes.new("ShaderNodeSubsurfaceScattering")
output = nodes.new("ShaderNodeOutputMaterial")
output.location = (250, 0)
links.new(walk.outputs[0], output.inputs["Surface"])

walk.falloff = METHOD
walk.inputs["Color"].default_value = (*COLOR, 1)
walk.inputs["Scale"].default_value = 1
walk.inputs["Radius"].default_value = RADIUS
for name, value in [("Anisotropy", ${formatValues(g)}), ("IOR", ${formatValues(ior)}), ("Roughness", 1)]:
    if name in walk.inputs:
        walk.inputs[name].default_value = value${map ? mapNodes(map) : ''}

for selected in bpy.context.selected_objects:
    if selected.type == "MESH":
        selected.active_material = material`;
}
