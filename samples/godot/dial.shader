shader_type canvas_item;

uniform vec4 ink : hint_color = vec4(0.8, 0.2, 0.1, 1.0);

// Rays from the centre, cut off by a circle.
float rays(vec2 p, /* uniform */ float count) {
	float turn = atan(p.y, p.x) / 6.2831853;
	return step(0.5, fract(turn * count)) * step(length(p), 0.48);
}

void fragment() {
	COLOR = vec4(mix(vec3(1.0), ink.rgb, rays(UV - 0.5, 48.0)), 1.0);
}
