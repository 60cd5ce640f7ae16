# A lit floor and a 2D dial. The space bar swaps each shader with its filtered twin. In this folder:
#
#     blslc floor.shader && blslc --function=rays dial.shader && godot3 --path .
extends Node

var floor_material = ShaderMaterial.new()
var dial_material = ShaderMaterial.new()
var is_filtered = true


func _ready():
	add_floor(self, floor_material)
	add_dial(self, dial_material, Rect2(20, 20, 180, 180))
	show_shaders()


func _input(event):
	if event.is_action_pressed("ui_select"):
		is_filtered = not is_filtered
		show_shaders()


func show_shaders():
	var ending = ".filtered.shader" if is_filtered else ".shader"
	floor_material.shader = load("res://floor" + ending)
	dial_material.shader = load("res://dial" + ending)
	OS.set_window_title("Band-limited" if is_filtered else "Plain")


static func add_floor(parent, material):
	var ground = MeshInstance.new()
	ground.mesh = PlaneMesh.new()
	ground.mesh.size = Vector2(200, 200)
	ground.material_override = material
	var sun = DirectionalLight.new()
	sun.rotation_degrees = Vector3(-50, 30, 0)
	var camera = Camera.new()
	camera.translation = Vector3(0, 2, 40)
	camera.rotation_degrees = Vector3(-28, 20, 0)
	camera.fov = 50
	camera.far = 400
	camera.current = true
	for node in [ground, sun, camera]:
		parent.add_child(node)


static func add_dial(parent, material, area):
	var dial = ColorRect.new()
	dial.rect_position = area.position
	dial.rect_size = area.size
	dial.material = material
	parent.add_child(dial)
