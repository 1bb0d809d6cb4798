# Measures an exported material in Cycles: a block seen from above, half of it in a straight shadow.
#   blender -b --factory-startup --python scripts/shadow-edge-in-cycles.py -- translucent.py 3,1.3,0.6 128
# The scene unit must be 1 m. The three numbers say roughly how wide the glow is in each channel, in mm,
# and the last is the samples per pixel.
# It prints the total reflectance, and how far into the shadow the light falls to a tenth of that.
import json
import math
import os
import runpy
import sys
import tempfile

import bpy
import numpy

COLUMNS, ROWS = 16, 64
script, widths, samples = sys.argv[-3:]
guesses = [float(word) / 1000 for word in widths.split(",")]
side = 200 * max(guesses)

scene = bpy.context.scene
block = bpy.data.objects["Cube"]
block.scale, block.location = (side, side, side), (0, 0, -side)
block.select_set(True)
runpy.run_path(script)

# A black sheet above the camera shades x > 0.
bpy.ops.mesh.primitive_plane_add(size=2 * side, location=(side, 0, 0.02 * side))
black = bpy.data.materials.new("Black")
black.use_nodes = True
black.node_tree.nodes.clear()
bpy.context.object.active_material = black

sun = bpy.data.objects["Light"]
sun.data.type = "SUN"
sun.data.angle, sun.data.energy, sun.rotation_euler = 0, math.pi, (0, 0, 0)
scene.world.node_tree.nodes["Background"].inputs["Strength"].default_value = 0

camera = scene.camera
camera.rotation_euler = (0, 0, 0)
camera.data.type, camera.data.sensor_fit, camera.data.clip_start = "ORTHO", "HORIZONTAL", 1e-3 * side
scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = COLUMNS, ROWS
scene.cycles.samples, scene.cycles.use_denoising, scene.cycles.use_adaptive_sampling = int(samples), False, False
scene.cycles.pixel_filter_type = "BOX"
scene.render.image_settings.file_format = "OPEN_EXR"


def columns(centre, span):
    """The x of each column of a picture, and its mean RGB."""
    camera.location, camera.data.ortho_scale = (centre, 0, 0.01 * side), span
    with tempfile.TemporaryDirectory() as folder:
        scene.render.filepath = os.path.join(folder, "edge.exr")
        bpy.ops.render.render(write_still=True)
        pixels = numpy.array(bpy.data.images.load(scene.render.filepath).pixels[:])
    offsets = (numpy.arange(COLUMNS) + 0.5) / COLUMNS - 0.5
    return centre + span * offsets, pixels.reshape(ROWS, COLUMNS, 4).mean(axis=0)[:, :3]


total = columns(-side / 2, side / 100)[1].mean(axis=0)
width = []
for channel, guess in enumerate(guesses):
    # Over this short stretch the light falls exponentially.
    x, light = columns(guess, guess / 2)
    slope, intercept = numpy.polyfit(x, numpy.log(light[:, channel] / total[channel]), 1)
    width.append(1000 * (math.log(0.1) - intercept) / slope)
print("MEASURED", json.dumps({"total": total.tolist(), "width": width}))
