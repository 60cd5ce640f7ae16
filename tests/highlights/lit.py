"""Lit materials, put together from a lobe, a normal, a roughness, lights and an encoding."""

# Each sets `lobe` from n, v, l, their halfway direction h, c = n.h and the width a2.
LOBES = {
    "ggx": "float d = c * c * (a2 - 1.0) + 1.0; lobe = a2 / (PI * d * d);",
    "ggx_two_mads": "float d = (c * a2 - c) * c + 1.0; lobe = a2 / PI / (d * d + 1e-12);",
    "ggx_pow": "lobe = a2 / max(PI * pow(mix(1.0, a2, pow(c, 2.0)), 2.0), 1e-12);",
    "ggx_ratio_first": "float a = sqrt(a2), x = c * a, k = a / (1.0 - c * c + x * x);"
                       "lobe = min(k * k / PI, 65504.0);",
    "ggx_cross": "vec3 s = cross(n, h); float d = dot(s, s) + c * c * a2;"
                 "lobe = a2 / (PI * d * d);",
    "ggx_tangent": "float c2 = max(c * c, 1e-4), e = 1.0 + (1.0 - c2) / c2 / a2;"
                   "lobe = 1.0 / (PI * a2 * c2 * c2 * e * e);",
    "ggx_no_halfway": "c = clamp((dot(n, l) + dot(n, v)) * inversesqrt(2.0 + 2.0 * dot(l, v)),"
                      "0.0, 1.0); float d = c * c * (a2 - 1.0) + 1.0; lobe = a2 / (PI * d * d);",
    "beckmann": "c = max(c, 0.01); float c2 = c * c;"
                "lobe = exp((c2 - 1.0) / (a2 * c2)) / (PI * a2 * c2 * c2);",
    "blinn_phong": "float p = 2.0 / a2 - 2.0; lobe = (p + 2.0) / (2.0 * PI) * pow(c, p);",
    "phong": "lobe = pow(max(dot(reflect(-l, n), v), 0.0), 0.5 / a2) / (PI * a2);",
    "spherical_gaussian": "float k = 2.885 / a2; lobe = exp2(k * c - k) / (PI * a2);",
    "gaussian_of_angle": "float x = acos(min(c, 1.0)); lobe = exp(-x * x / a2) / (PI * a2);",
}

MESH = "normalize(normal)"
MAP = "normalize(frame() * (texture(bumps, uv).xyz * 2.0 - 1.0))"

ONE_LIGHT = "colour = SHADE(n, v, normalize(vec3(0.3, 0.5, 0.8)), a2);"
LIGHTS = """for (int i = 0; i < %s; i++) {
        vec3 l = normalize(lights[i].xyz - position);
        if (dot(n, l) > 0.0) colour += SHADE(n, v, l, a2);
    }"""
UNROLLED, ROLLED = LIGHTS % 3, LIGHTS % "count"
SET_LIGHTS = ["--set", "count=3", "--set", "lights=3,5,8,1,-6,2,7,1,5,-3,4,1"]

FROM_UNIFORM = "pow(roughness, 4.0)"
TONE_MAPPED = "pow(colour / (1.0 + colour), 0.4545)"

HEAD = """#version 450
layout(location = 0) in vec2 uv;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 tangent;
layout(location = 3) in vec3 toEye;
layout(location = 4) in vec3 position;
layout(location = 0) out vec4 fragColor;
layout(binding = 0) uniform Scene { vec4 lights[3]; int count; float roughness; };
layout(binding = 1) uniform sampler2D bumps;
layout(binding = 2) uniform sampler2D surface;
const float PI = 3.14159265;
mat3 frame() {
    vec3 n = normalize(normal), t = normalize(tangent);
    return mat3(t, cross(n, t), n);
}
mat3 derived_frame() {
    vec3 n = normalize(normal);
    vec3 t = dFdx(position) * dFdy(uv).y - dFdy(position) * dFdx(uv).y;
    t = normalize(t - n * dot(n, t));
    return mat3(t, cross(n, t), n);
}
"""


def channel(i, lobe="ggx", normal=MESH, width="0.0005", lights=ONE_LIGHT, gain=0.004,
            output="colour", view="normalize(toEye)"):
    return f"""float shade{i}(vec3 n, vec3 v, vec3 l, float a2) {{
    vec3 h = normalize(v + l);
    float c = max(dot(n, h), 0.0), lobe;
    {LOBES.get(lobe, lobe)}
    return (0.1 + {gain} * lobe) * max(dot(n, l), 0.0);
}}
float channel{i}() {{
    vec3 n = {normal}, v = {view};
    float a2 = {width}, colour = 0.0;
    {lights.replace("SHADE", f"shade{i}")}
    return {output};
}}
"""


def material(*channels, **common):
    """A grey material, or one with three sets of options for its red, green and blue."""
    parts = [channel(i, **{**common, **own}) for i, own in enumerate(channels or [{}])]
    calls = ", ".join(f"channel{i}()" for i in range(len(parts)))
    return f"{HEAD}{''.join(parts)}void main() {{ fragColor = vec4(vec3({calls}), 1.0); }}\n"
