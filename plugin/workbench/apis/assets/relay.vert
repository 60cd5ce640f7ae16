// Passes shaded vertices on, in any version of GLSL or ESSL. VARYINGS lists what the fragment
// shader reads, each as VARYING(attribute, PLACED or NAMED(location), interpolation, type, name).
#if __VERSION__ < 130
#define IN attribute
#define OUT varying
#else
#define IN in
#define OUT out
#endif
#define PLACED(at) layout(location = at)
#define NAMED(at)
#define SMOOTH

IN vec4 attribute0;
#define VARYING(from, place, interpolation, type, name) IN type from; place interpolation OUT type name;
VARYINGS
#undef VARYING

void main() {
    gl_Position = attribute0;
#define VARYING(from, place, interpolation, type, name) name = from;
    VARYINGS
}
