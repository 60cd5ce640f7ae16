# Draws each line of jobs.txt, "floor|dial SHADER WIDTH HEIGHT PICTURE", in the sample's scenes.
# A picture is its rows of RGBA floats, in linear light for the floor.
extends SceneTree


func _init():
	call_deferred("draw_all")


func draw_all():
	var jobs = File.new()
	jobs.open("res://jobs.txt", File.READ)
	for line in jobs.get_as_text().split("\n", false):
		yield(draw(line.split(" ")), "completed")
	quit()


func draw(words):
	var scenes = load("res://main.gd")
	var material = ShaderMaterial.new()
	material.shader = load("res://" + words[1])
	var view = Viewport.new()
	view.size = Vector2(int(words[2]), int(words[3]))
	view.own_world = true
	view.keep_3d_linear = true
	view.render_target_v_flip = true
	view.render_target_update_mode = Viewport.UPDATE_ALWAYS
	root.add_child(view)
	if words[0] == "floor":
		scenes.add_floor(view, material)
	else:
		scenes.add_dial(view, material, Rect2(Vector2(), view.size))
	yield(self, "idle_frame")
	yield(VisualServer, "frame_post_draw")
	var image = view.get_texture().get_data()
	image.convert(Image.FORMAT_RGBAF)
	var picture = File.new()
	picture.open("res://" + words[4], File.WRITE)
	picture.store_buffer(image.get_data())
	picture.close()
	view.queue_free()
