const float scale = 2.0;
float included(float x) {
    return x * scale;
}
