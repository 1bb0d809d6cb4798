# Prints the reflectance of an exported material: a block of 2 m, seen from above in white light.
#   blender -b --factory-startup --python scripts/slab-in-cycles.py -- translucent.py
import os
import runpy
import sys
import tempfile

import bpy

scene = bpy.context.scene
bpy.data.objects.remove(bpy.data.objects["Light"])
bpy.data.objects["Cube"].select_set(True)
runpy.run_path(sys.argv[-1])

scene.world.node_tree.nodes["Background"].inputs["Color"].default_value = (1, 1, 1, 1)
scene.camera.location, scene.camera.rotation_euler = (0, 0, 3), (0, 0, 0)
scene.camera.data.type, scene.camera.data.ortho_scale = "ORTHO", 0.5
scene.render.engine = "CYCLES"
scene.render.resolution_x = scene.render.resolution_y = 64
scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.use_adaptive_sampling = 64, False, False
scene.render.image_settings.file_format = "OPEN_EXR"

with tempfile.TemporaryDirectory() as folder:
    scene.render.filepath = os.path.join(folder, "slab.exr")
    bpy.ops.render.render(write_still=True)
    pixels = bpy.data.images.load(scene.render.filepath).pixels[:]
print("REFLECTANCE", *(4 * sum(pixels[channel::4]) / len(pixels) for channel in range(3)))
