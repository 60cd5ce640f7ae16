/* Each table is read from the top, and the first row that fits wins. A row lists words, of which
 * the name must hold one; "a+b" asks for both, and "=a" for the whole of its last part. */
#include "scene/guess.h"

#include "scene/stand_in.h"
#include "support/memory.h"
#include "support/options.h"

#include <ctype.h>
#include <string.h>

typedef struct hint {
    const char *words, *value;
} hint;

static const hint INTEGERS[] = {{"light+count light+num sample step octave iteration layer", "1"},
                                {"", "0"}};

static const hint SCALARS[] = {{"rough", "0.35"},
                               {"metal", "0.2"},
                               {"shin specularpow specpow specularexp", "64"},
                               {"gloss smoothness", "0.65"},
                               {"gamma", "2.2"},
                               {"ambient", "0.15"},
                               {"cut threshold alpharef reflectance specular", "0.5"},
                               {"bias offset fog+density falloff emiss lod phase =pad", "0"},
                               {"height+scale parallax quadratic =linear", "0.03"},
                               {"near", "0.1"},
                               {"far range radius fog+end", "20"},
                               {"ior", "1.5"},
                               {"=r", "0.8"},
                               {"=g", "0.5"},
                               {"=b", "0.3"},
                               {"", "1"}};

static const hint VECTORS[] = {{"emiss bias offset shift jitter =pad", "0,0,0,0"},
                               {"ambient", "0.15,0.15,0.18,1"},
                               {"fog", "0.5,0.6,0.7,0"},
                               {"f0", "0.04,0.04,0.04,1"},
                               {"cam+front cam+forward cam+dir", "0,-0.5,-0.866,0"},
                               {"cam+right", "1,0,0,0"},
                               {"cam+up", "0,0.866,-0.5,0"},
                               {"cam+pos view+pos eye", "0,1.46,2.53,1"},
                               {"directional+col sun+col radiance", "4,3.9,3.7,1"},
                               {"light+col intensity", "1,0.97,0.92,1"},
                               {"col albedo diffuse tint =kd", "0.8,0.55,0.35,1"},
                               {"spec =ks", "0.5,0.5,0.5,1"},
                               {"dir sun =l", "0.36,0.66,0.66,0"},
                               {"light", "1.2,2.2,2.2,1"},
                               {"split", "-10,-20,-40,-80"},
                               {"", "1,1,1,1"}};

/* A value is a number, or one of the names that scene.vert supplies. */
static const hint INPUTS[] = {{"shadow lightspace light+clip", "0.5"},
                              {"light", "toLight"},
                              {"bitan binorm", "bitangent"},
                              {"tang tbn", "tangent"},
                              {"norm =n", "normal"},
                              {"eye+pos view+pos", "fromEye"},
                              {"view eye camera", "toEye"},
                              {"uv tex coord", "uv"},
                              {"col tint diffuse", "0.42,0.28,0.17,1"},
                              {"pos world dir refl", "position"},
                              {"bias lod fog", "0"},
                              {"", NULL}};

static const hint TEXTURES[] = {
    {"shadow depth occlusion aomap =ao =uao ssao lightmap", WB_STAND_IN "white"},
    {"emiss", WB_STAND_IN "black"},
    {"normal bump", WB_STAND_IN "normals"},
    {"metal+rough =orm =arm", WB_STAND_IN "surface"},
    {"rough metal brdf lut gloss spec", WB_STAND_IN "grey"},
    {"height displace noise", WB_STAND_IN "heights"},
    {"", NULL}};

static bool holds_all(const char *name, const char *word) {
    const char *dot = strrchr(name, '.');
    if (word[0] == '=') return strcmp(dot ? dot + 1 : name, word + 1) == 0;
    wb_strings parts = wb_split(word, "+");
    bool all = true;
    for (size_t i = 0; i < parts.count; i++) all &= strstr(name, parts.items[i]) != NULL;
    wb_strings_free(&parts);
    return all;
}

/* Case and underscores do not count. Every table ends in a row that fits all. */
static const char *look_up(const hint *hints, const char *owner, const char *name) {
    char *bare = wb_format("%s.%s", owner, name), *end = bare;
    for (const char *c = bare; *c; c++)
        if (*c != '_') *end++ = (char)tolower((unsigned char)*c);
    *end = '\0';
    for (bool fits = false; *hints->words; hints++) {
        wb_strings words = wb_split(hints->words, " ");
        for (size_t i = 0; i < words.count; i++) fits |= holds_all(bare, words.items[i]);
        wb_strings_free(&words);
        if (fits) break;
    }
    free(bare);
    return hints->value;
}

static char *list_numbers(const double *numbers, size_t count) {
    wb_bytes text = {0};
    for (size_t i = 0; i < count; i++) wb_bytes_print(&text, i ? ",%g" : "%g", numbers[i]);
    return text.data;
}

char *wb_guess_uniform(const wb_block *block, const wb_uniform *uniform, uint32_t width,
                       uint32_t height) {
    static const hint sizes[] = {{"inv+res inv+size rcp texel pixel+size", "inverse"},
                                 {"size resolution viewport", "size"},
                                 {"", ""}};
    const wb_type type = uniform->type;
    double numbers[16] = {0};
    if (type.columns > 1) {
        for (size_t i = 0; i < type.columns && i < type.rows; i++) numbers[i * type.rows + i] = 1;
        return list_numbers(numbers, (size_t)type.rows * type.columns);
    }
    const char *size = type.rows > 1 ? look_up(sizes, "", uniform->name) : "";
    if (*size) {
        const double both[] = {width, height, 1.0 / width, 1.0 / height, width, height};
        return list_numbers(both + (*size == 'i' ? 2 : 0), type.rows);
    }
    bool is_whole = type.scalar == WB_INT || type.scalar == WB_UINT;
    const hint *hints = is_whole ? INTEGERS : type.rows > 1 ? VECTORS : SCALARS;
    /* A block's name says what its "color" or "position" is of, if the member's own does not. */
    const char *value = look_up(
        hints, strlen(uniform->name) <= strlen("direction") ? block->name : "", uniform->name);
    size_t count = wb_parse_numbers(value, numbers, 4);
    return list_numbers(numbers, count < type.rows ? count : type.rows);
}

char *wb_guess_input(const wb_varying *input) {
    if (input->type.scalar != WB_FLOAT) return wb_format("0");
    if (input->type.columns > 1) return wb_format("tangent");
    const char *value = look_up(INPUTS, "", input->name);
    if (!value) value = input->type.rows == 2 ? "uv" : "1";
    double numbers[4];
    return wb_parse_numbers(value, numbers, 4) == 4 ? list_numbers(numbers, input->type.rows)
                                                    : wb_format("%s", value);
}

const char *wb_guess_texture(const wb_sampler *sampler) {
    const wb_texture *texture = &sampler->texture;
    if (texture->texel == WB_TEXEL_DEPTH) return WB_STAND_IN "white";
    if (texture->texel != WB_TEXEL_COLOUR) return WB_STAND_IN "black";
    const char *value = look_up(TEXTURES, "", sampler->name);
    if (value) return value;
    return wb_is_cube(texture->shape) ? WB_STAND_IN "sky" : WB_STAND_IN "tiles";
}
