// The Phong lighting that these samples share: ambient light and two distant lamps, in world space.
const vec3 AMBIENT = vec3(0.14, 0.15, 0.19);

vec3 lamp(vec3 toLamp, vec3 n, vec3 view, vec3 paint, float shininess) {
    float facing = max(dot(n, toLamp), 0.0);
    float glint = pow(max(dot(reflect(-toLamp, n), view), 0.0), shininess);
    return paint * facing + 0.6 * min(4.0 * facing, 1.0) * glint;
}

// Interpolation shortens a normal, so neither vector needs unit length.
vec3 shade(vec3 normal, vec3 toEye, vec3 paint, float shininess) {
    vec3 n = normalize(normal), view = normalize(toEye);
    return AMBIENT * paint
         + vec3(0.85, 0.8, 0.7) * lamp(normalize(vec3(-0.5, 0.8, 0.6)), n, view, paint, shininess)
         + vec3(0.2, 0.25, 0.35) * lamp(normalize(vec3(0.9, 0.1, 0.3)), n, view, paint, shininess);
}
