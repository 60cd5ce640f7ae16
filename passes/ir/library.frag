#version 450
#extension GL_GOOGLE_include_directive : require
// Every builtin that a rule may call. The build compiles this and keeps all its functions.
#include "../../builtins/bandlimit.glsl"
#include "../../builtins/footprint.glsl"
#include "../../builtins/highlights.glsl"
#include "../../builtins/lookups.glsl"
#include "../sampling/formulas.glsl"

void main() {}
