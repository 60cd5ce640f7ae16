// OpenGL ES links no program without a fragment shader, even one that rasterizes nothing.
void main() {}
