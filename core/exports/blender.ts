import { clamp } from '../numbers';
import { rgb } from '../optics/rgb';
import { type ExportTarget, extinctionOf, formatValues } from './target';

/** The mappings are those of Cycles' bssrdf.h and subsurface_random_walk.h, from 3.0 to 5.2. */
export const BLENDER: ExportTarget = {
  label: 'Blender Cycles',
  extension: 'py',
  unit: 1000,
  comment: (line) => `# ${line}`,
  convert({ material, unit, reflectance }) {
    const { g, ior } = material;
    const extinction = extinctionOf(material);
    const meanFreePath = rgb((c) => 1 / (extinction[c] * unit));
    const radius = rgb((c) => (4 * Math.PI * meanFreePath[c]) / (1 - g));
    const anisotropy = clamp(g, 0, 0.9);
    return {
      values: { color: reflectance, radius, meanFreePath, anisotropy, ior },
      notes: [
        "Run this in Blender's text editor. It makes a material, and gives it to the selected meshes.",
        "The colour is the reference's total reflectance, since Cycles' walk reflects nothing at the inside of the boundary.",
        'So the profile is somewhat narrower than the true one. There is no highlight; mix one in.',
        ...(anisotropy === g
          ? []
          : ['Before 5.2, Cycles takes g from 0 to 0.9 only; the radius keeps the reduced extinction.']),
      ],
      body: `import bpy

COLOR = (${formatValues(reflectance)})
MEAN_FREE_PATH = (${formatValues(meanFreePath)})
# 4 pi times that, over 1 - g
RADIUS = (${formatValues(radius)})
G = ${formatValues(g)}

material = bpy.data.materials.new("Translucent")
material.use_nodes = True
nodes = material.node_tree.nodes
nodes.clear()
walk = nodes.new("ShaderNodeSubsurfaceScattering")
output = nodes.new("ShaderNodeOutputMaterial")
output.location = (250, 0)
material.node_tree.links.new(walk.outputs[0], output.inputs["Surface"])

# The same name means another radius from one version to the next.
follows_openpbr = bpy.app.version >= (5, 2)
walk.falloff = "RANDOM_WALK_FIXED_RADIUS" if bpy.app.version < (4, 0) else "RANDOM_WALK"
walk.inputs["Color"].default_value = (*COLOR, 1)
walk.inputs["Scale"].default_value = 1
walk.inputs["Radius"].default_value = MEAN_FREE_PATH if follows_openpbr else RADIUS
walk.inputs["Anisotropy"].default_value = G if follows_openpbr else ${formatValues(anisotropy)}
if "IOR" in walk.inputs:
    walk.inputs["IOR"].default_value = ${formatValues(Math.max(ior, 1.01))}

for selected in bpy.context.selected_objects:
    if selected.type == "MESH":
        selected.active_material = material`,
    };
  },
};
