// The quick forms behind the default rules. They trade the last per cent of accuracy for speed: the
// kernel is a polynomial bump with the Gaussian's shape, so nothing here needs erf or exp.
// Footprints are given as variances.
#ifndef BL_FOOTPRINT_GLSL
#define BL_FOOTPRINT_GLSL

// For a sine whose phase has this variance: the share of its amplitude that is left, and the
// variance that a straight line through the footprint does not explain.
vec2 bl_wave_fade(float variance) {
    float t = max(1.0 - 0.112 * variance, 0.0), kept = t * t * (t * t);
    float lost = 1.0 - kept;
    return vec2(kept, 0.5 * lost * lost);
}

#endif
