#version 450
// #pragma bandlimit(commented)
#if 0
#pragma bandlimit(skipped)
#endif
#pragma bandlimit(box)
struct NotAFunction { float x; };
float prototype(float x);
float
first(float x) {
    if (x > 0.0) {
#pragma bandlimit(off)
        x *= 2.0;
    }
    return x;
}
float between(float x) { return x; }
#pragma bandlimit(dorn)
#include "inner.glsl"
#line 100 "renamed"
void main() {
    #pragma bandlimit ( sample ) // spaced
    { }
}
