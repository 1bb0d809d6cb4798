"""Renders the Cornell box example in Cycles, for tests/fixtures/cornell-cycles.json.

Run from the project's root: blender --background --factory-startup --python scripts/cornell-in-cycles.py
"""
import json
import math
import os
import tempfile

import bpy

SIDE, REGIONS, SAMPLES = 64, 4, 4096

with open("presets/sessions/cornell-box.bsx") as file:
    session = json.load(file)
world = session["world"]
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def material(shader, color, strength=None):
    made = bpy.data.materials.new(shader)
    made.use_nodes = True
    nodes, link = made.node_tree.nodes, made.node_tree.links.new
    node = nodes.new(shader)
    node.inputs["Color"].default_value = [*color, 1]
    if strength is not None:
        # The app's quad light is one-sided, and emits towards what Blender calls this plane's back.
        one_sided = nodes.new("ShaderNodeMath")
        one_sided.operation = "MULTIPLY"
        one_sided.inputs[1].default_value = strength
        link(nodes.new("ShaderNodeNewGeometry").outputs["Backfacing"], one_sided.inputs[0])
        link(one_sided.outputs[0], node.inputs["Strength"])
    link(node.outputs[0], nodes["Material Output"].inputs["Surface"])
    return made


def add(kind, item, size, surface):
    if kind == "box":
        bpy.ops.mesh.primitive_cube_add(size=1)
    else:
        bpy.ops.mesh.primitive_plane_add(size=1, rotation=(-math.pi / 2, 0, 0))
        bpy.ops.object.transform_apply()
    made = bpy.context.object
    made.location, made.scale = item["position"], size
    made.rotation_euler = [math.radians(angle) for angle in item.get("rotation", [0, 0, 0])]
    made.data.materials.append(surface)


for item in world["objects"]:
    color = world["materials"][item["material"]]["color"]
    add(item["shape"]["kind"], item, item.get("size", [1, 1, 1]), material("ShaderNodeBsdfDiffuse", color))
for light in world["lights"]:
    add("plane", light, [light["size"]] * 3, material("ShaderNodeEmission", light["color"], light["intensity"]))

bpy.ops.object.camera_add(location=session["camera"]["position"], rotation=(0, 0, 0))
scene.camera = bpy.context.object
scene.camera.data.angle = math.radians(session["camera"]["fov"])
scene.render.engine = "CYCLES"
scene.render.resolution_x = scene.render.resolution_y = SIDE
scene.render.image_settings.file_format = "OPEN_EXR"
cycles = scene.cycles
cycles.samples, cycles.pixel_filter_type = SAMPLES, "BOX"
cycles.max_bounces = cycles.diffuse_bounces = 100
cycles.use_denoising = cycles.use_adaptive_sampling = False
cycles.sample_clamp_indirect = cycles.light_sampling_threshold = 0

with tempfile.TemporaryDirectory() as folder:
    scene.render.filepath = os.path.join(folder, "cornell.exr")
    bpy.ops.render.render(write_still=True)
    pixels = bpy.data.images.load(scene.render.filepath).pixels[:]

step = SIDE // REGIONS


def mean(region, channel):
    left, bottom = region % REGIONS * step, region // REGIONS * step
    values = [pixels[4 * (y * SIDE + x) + channel] for y in range(bottom, bottom + step) for x in range(left, left + step)]
    return float(f"{sum(values) / len(values):.5g}")


with open("tests/fixtures/cornell-cycles.json", "w") as file:
    regions = [[mean(region, channel) for channel in range(3)] for region in range(REGIONS**2)]
    json.dump({"source": f"Blender {bpy.app.version_string}, bottom row first", "regions": regions}, file)
