#version 300 es
#extension GL_EXT_frag_depth : require
#define TWICE(x, y) (x + x * y) \
    /* continued */
#define FOUR TWICE(TWICE(1, 2), __VERSION__)
#if -(FOUR) > 0
layout(location = 1, binding = 2) uniform Block { float a[FOUR]; } instance, other[2] = {1, 2};
#elif 1
a.frag:12: error: 'x' : a message
#endif
void main() { if (a) b; else if (c) gl_FragData[2] = shadow2D(d, e); }
