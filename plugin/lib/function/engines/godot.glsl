// What Godot 3 and 4 give every shader. A line is used if the source has its name and does not
// declare it. What is not a uniform may differ from pixel to pixel.
uniform float TIME;
uniform float EXPOSURE;
const float PI = 3.14159265358979;
const float TAU = 6.28318530717959;
const float E = 2.71828182845905;
uniform bool OUTPUT_IS_SRGB;
uniform bool IN_SHADOW_PASS;
uniform float CLIP_SPACE_FAR;
uniform vec2 VIEWPORT_SIZE;
uniform sampler2D SCREEN_TEXTURE;
vec4 COLOR;
vec3 NORMAL;
vec3 NORMAL_MAP;
vec3 NORMALMAP;
float NORMAL_MAP_DEPTH;
float NORMALMAP_DEPTH;
vec3 LIGHT_VERTEX;
vec2 POINT_COORD;
vec2 SCREEN_UV;
vec2 UV;
