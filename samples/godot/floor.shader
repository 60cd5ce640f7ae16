shader_type spatial;

uniform vec4 light_tile : hint_color = vec4(0.95, 0.9, 0.8, 1.0);
uniform vec4 dark_tile : hint_color = vec4(0.15, 0.25, 0.45, 1.0);
uniform float tiles : hint_range(1.0, 1000.0) = 400.0;

void fragment() {
	vec2 cell = floor(UV * tiles);
	float dark = mod(cell.x + cell.y, 2.0);
	ALBEDO = mix(light_tile.rgb, dark_tile.rgb, dark);
	ROUGHNESS = 0.8;
}
