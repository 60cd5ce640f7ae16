// What a canvas item's fragment() has besides, used as in godot.glsl.
uniform bool AT_LIGHT_PASS;
uniform vec2 SCREEN_PIXEL_SIZE;
uniform vec2 TEXTURE_PIXEL_SIZE;
uniform vec4 REGION_RECT;
uniform sampler2D TEXTURE;
uniform sampler2D NORMAL_TEXTURE;
uniform sampler2D SPECULAR_SHININESS_TEXTURE;
vec4 SPECULAR_SHININESS;
vec4 MODULATE;
vec2 VERTEX;
vec2 SHADOW_VERTEX;
