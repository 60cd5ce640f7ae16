/* Trilinear texture lookups for the stand-in. Hardware rounds weights and levels in ways of its
 * own, so a textured shader differs a little between any two devices, filtered or not. */
#include "apis/metal.h"

#include <math.h>
#include <string.h>

/* For each face of a cube, the directions in which s and t grow, and the one that it faces. */
static const float FACES[6][3][3] = {
    {{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}, {{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}},
    {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},   {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
    {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},  {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}}};

static float dot(const float *a, const float *b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static int clamped(int value, int count) {
    return value < 0 ? 0 : value < count ? value : count - 1;
}

/* Any float, NaN included, gives some index. */
static int whole(float value) {
    return (int)fminf(fmaxf(floorf(value), -1e9f), 1e9f);
}

static float *texel(const wb_mip *mip, int x, int y, int z) {
    return mip->texels +
           4 * (((size_t)z * (size_t)mip->size[1] + (size_t)y) * (size_t)mip->size[0] + (size_t)x);
}

/* Gives s, t and the face. */
static void project(const float *direction, float *at) {
    int face = 5;
    for (int other = 4; other >= 0; other--)
        if (dot(FACES[other][2], direction) > dot(FACES[face][2], direction)) face = other;
    for (int axis = 0; axis < 2; axis++)
        at[axis] = 0.5f + 0.5f * dot(FACES[face][axis], direction) / dot(FACES[face][2], direction);
    at[2] = (float)face;
}

/* Past the edge of a face lies the next face. */
static const float *cube_texel(const wb_mip *mip, const int *index) {
    const float(*face)[3] = FACES[index[2]];
    float side = (float)mip->size[0], direction[3], at[3];
    float s = (float)(2 * index[0] + 1) / side - 1, t = (float)(2 * index[1] + 1) / side - 1;
    for (int i = 0; i < 3; i++) direction[i] = s * face[0][i] + t * face[1][i] + face[2][i];
    project(direction, at);
    return texel(mip, clamped(whole(at[0] * side), mip->size[0]),
                 clamped(whole(at[1] * side), mip->size[1]), (int)at[2]);
}

static const float *wrapped_texel(const wb_texture *t, const wb_mip *mip, const int *index) {
    if (t->shape == WB_TEXTURE_CUBE) return cube_texel(mip, index);
    int at[3];
    for (int i = 0; i < 3; i++) {
        int size = mip->size[i];
        at[i] = t->clamp ? clamped(index[i], size) : (index[i] % size + size) % size;
    }
    return texel(mip, at[0], at[1], at[2]);
}

/* Adds `weight` times the blend of the texels around a point. Its third coordinate is a slice's
 * number, unless the texture is a volume. */
static void blend(const wb_texture *t, const wb_mip *mip, const float *at, const int *offset,
                  float weight, float *colour) {
    int axes = t->shape == WB_TEXTURE_3D ? 3 : 2;
    int first[3] = {0, 0, clamped(whole(at[2] + 0.5f), mip->size[2])};
    float past[3] = {0};
    for (int i = 0; i < axes; i++) {
        float position = at[i] * (float)mip->size[i] - (t->nearest ? 0 : 0.5f);
        first[i] = whole(position) + offset[i];
        past[i] = t->nearest ? 0 : position - floorf(position);
    }
    for (int corner = 0; corner < 1 << axes; corner++) {
        int index[3];
        float share = weight;
        for (int i = 0; i < 3; i++) {
            index[i] = first[i] + (corner >> i & 1);
            share *= corner >> i & 1 ? past[i] : 1 - past[i];
        }
        const float *source = wrapped_texel(t, mip, index);
        for (int c = 0; c < 4; c++) colour[c] += share * source[c];
    }
}

static size_t float_count(const wb_mip *mip) {
    return 4 * (size_t)mip->size[0] * (size_t)mip->size[1] * (size_t)mip->size[2];
}

/* As a linear blit does it, into a texture of the same format. */
static wb_mip shrunk(const wb_texture *texture, const wb_mip *from) {
    bool volume = texture->shape == WB_TEXTURE_3D;
    const wb_texture plain = {.shape = volume ? WB_TEXTURE_3D : WB_TEXTURE_ARRAY, .clamp = true};
    wb_mip to = *from;
    for (int i = 0; i < (volume ? 3 : 2); i++) to.size[i] = to.size[i] > 1 ? to.size[i] / 2 : 1;
    to.texels = wb_alloc(float_count(&to), sizeof(float));
    for (int z = 0; z < to.size[2]; z++)
        for (int i = 0; i < to.size[0] * to.size[1]; i++) {
            int x = i % to.size[0], y = i / to.size[0];
            const float at[] = {((float)x + 0.5f) / (float)to.size[0],
                                ((float)y + 0.5f) / (float)to.size[1],
                                volume ? ((float)z + 0.5f) / (float)to.size[2] : (float)z};
            blend(&plain, from, at, (int[3]){0}, 1, texel(&to, x, y, z));
        }
    for (size_t i = 0; !texture->floats && i < float_count(&to); i++)
        to.texels[i] = (float)wb_to_byte(to.texels[i]) / 255;
    return to;
}

wb_mip_chain wb_mip_chain_create(const wb_texture *t) {
    wb_mip_chain chain = {t, {{{(int)t->width, (int)t->height, (int)t->slices}, NULL}}, 1};
    wb_mip *top = chain.levels;
    top->texels = wb_alloc(float_count(top), sizeof(float));
    if (t->floats) memcpy(top->texels, t->texels.data, float_count(top) * sizeof(float));
    for (size_t i = 0; !t->floats && i < float_count(top); i++)
        top->texels[i] = (float)((const uint8_t *)t->texels.data)[i] / 255;
    uint32_t longest = t->width | t->height | (t->shape == WB_TEXTURE_3D ? t->slices : 1);
    for (; longest >> chain.count && chain.count < WB_MOST_LEVELS; chain.count++)
        chain.levels[chain.count] = shrunk(t, &chain.levels[chain.count - 1]);
    return chain;
}

void wb_mip_chain_free(wb_mip_chain *chain) {
    for (int i = 0; i < chain->count; i++) free(chain->levels[i].texels);
}

const wb_mip *wb_mip_chain_level(const wb_mip_chain *chain, int level) {
    return &chain->levels[clamped(level, chain->count)];
}

/* How many texels of the finest level one step of a pixel crosses. */
static float stride(const wb_mip_chain *chain, const wb_lookup *lookup, const float *at,
                    const float *step) {
    float moved[3] = {step[0], step[1], step[2]};
    if (chain->source->shape == WB_TEXTURE_CUBE) {
        const float(*face)[3] = FACES[(int)at[2]];
        for (int i = 0; i < 2; i++)
            moved[i] = (0.5f * dot(face[i], step) - (at[i] - 0.5f) * dot(face[2], step)) /
                       dot(face[2], lookup->at);
        moved[2] = 0;
    }
    for (int i = 0; i < 3; i++) moved[i] *= (float)chain->levels[0].size[i];
    return sqrtf(dot(moved, moved));
}

void wb_mip_chain_sample(const wb_mip_chain *chain, const wb_lookup *lookup, float *colour) {
    const wb_texture *t = chain->source;
    float at[3] = {lookup->at[0], lookup->at[1], lookup->at[2]}, level = lookup->level;
    if (t->shape == WB_TEXTURE_CUBE) project(lookup->at, at);
    if (!lookup->has_level)
        level += log2f(
            fmaxf(stride(chain, lookup, at, lookup->dx), stride(chain, lookup, at, lookup->dy)));
    level = t->nearest ? 0 : fminf(fmaxf(level, 0), (float)(chain->count - 1));
    float past = level - floorf(level);
    memset(colour, 0, 4 * sizeof *colour);
    blend(t, wb_mip_chain_level(chain, (int)level), at, lookup->offset, 1 - past, colour);
    blend(t, wb_mip_chain_level(chain, (int)level + 1), at, lookup->offset, past, colour);
}

void wb_mip_chain_fetch(const wb_mip_chain *chain, const int *at, int level, float *colour) {
    const wb_mip *mip = wb_mip_chain_level(chain, level);
    bool inside = true;
    for (int i = 0; i < 3; i++) inside &= at[i] == clamped(at[i], mip->size[i]);
    memset(colour, 0, 4 * sizeof *colour);
    if (inside) memcpy(colour, texel(mip, at[0], at[1], at[2]), 4 * sizeof *colour);
}
