/* What the stand-in for metal_stdlib asks of the workbench. Both sides include this file. */
#ifndef WB_METAL_HOST_H
#define WB_METAL_HOST_H

/* Inputs that have no location. The surface is coverage, then 1 for a front face. */
enum { WB_INPUT_POSITION = -1, WB_INPUT_SURFACE = -2 };

typedef struct wb_lookup {
    float at[4];        /* the third is a layer, or part of a volume's or a cube's coordinate */
    float dx[4], dy[4]; /* unless the level is given */
    float level;        /* added to what the gradients ask for */
    int has_level;
    int offset[3]; /* texels */
} wb_lookup;

typedef struct wb_metal_host wb_metal_host;

/* Each call is on behalf of the pixel that is running. Indices are Metal's. */
struct wb_metal_host {
    const void *(*buffer)(wb_metal_host *host, int index);
    const float *(*input)(wb_metal_host *host, int location);
    void (*discard)(wb_metal_host *host);
    /* Waits for the quad's other pixels to reach this line, and gets the value of each, in reading
     * order. Returns this pixel's place among them. */
    int (*exchange)(wb_metal_host *host, int line, const float *value, float (*values)[4]);
    void (*look_up)(wb_metal_host *host, int texture, const wb_lookup *lookup, float *colour);
    void (*fetch)(wb_metal_host *host, int texture, const int *at, int level, float *colour);
    /* Width, height, slices and the number of levels. */
    void (*measure)(wb_metal_host *host, int texture, int level, int *size);
};

/* What the compiled shader exports, as "wb_shade". */
typedef void wb_shade_function(wb_metal_host *host, float *colour);

#endif
