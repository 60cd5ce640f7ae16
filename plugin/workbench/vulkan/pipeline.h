/* Pipelines for a setup, and the layout that they share. */
#ifndef WB_VULKAN_PIPELINE_H
#define WB_VULKAN_PIPELINE_H

#include "scene/setup.h"
#include "vulkan/device.h"

enum { WB_MOST_SETS = 8, WB_MOST_PUSH_BYTES = 256, WB_MOST_BLOCKS = 32 };

#define WB_BOTH_STAGES (VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT)

typedef enum wb_pass {
    WB_PASS_BYTES,       /* to RGBA8 */
    WB_PASS_FLOATS,      /* to RGBA32F */
    WB_PASS_DRAFT_BYTES, /* the same two, leaving alpha at 0 */
    WB_PASS_DRAFT_FLOATS,
    WB_PASS_COVERAGE, /* to 4 samples of RGBA32F by alpha to coverage, resolved */
    WB_PASS_RAW,   /* to RGBA32F, leaving alpha at 0; from here on, with no background or blend */
    WB_PASS_DEPTH, /* depth alone, so that the next pass adds only the nearest surface */
    WB_PASS_ADD,   /* adds to what the RGBA32F target holds */
    WB_PASS_COUNT
} wb_pass;

static inline bool wb_draws_bytes(wb_pass pass) {
    return pass == WB_PASS_BYTES || pass == WB_PASS_DRAFT_BYTES;
}

/* One descriptor. A buffer with no block is the wb_shift, at the setup's spare binding. */
typedef struct wb_descriptor {
    uint32_t set, binding, element;
    VkDescriptorType type;
    wb_stage stage;
    const wb_block *block;
    const wb_sampler *sampler;
} wb_descriptor;

typedef struct wb_layout {
    wb_descriptor *descriptors; /* in order of set, binding and element */
    size_t descriptor_count;
    VkDescriptorSetLayout sets[WB_MOST_SETS];
    uint32_t set_count, push_size;
    VkPipelineLayout handle;
    VkRenderPass render_passes[WB_PASS_COUNT];
} wb_layout;

/* Destroy the layout either way. */
bool wb_layout_create(wb_gpu *gpu, const wb_setup *setup, wb_layout *layout, wb_error *error);
void wb_layout_destroy(wb_gpu *gpu, wb_layout *layout);

VkDescriptorType wb_descriptor_type(wb_resource_kind kind);

/* What differs between pipelines. Each draws a list of triangles, in a viewport set for the draw.
 */
typedef struct wb_pipeline_state {
    const wb_bytes *code[2]; /* by wb_stage */
    const char *entry_points[2];
    VkPipelineCreateFlags flags;
    VkPipelineLayout layout;
    VkRenderPass render_pass;
    const VkPipelineRenderingCreateInfo *targets; /* in place of a render pass */
    VkPipelineVertexInputStateCreateInfo input;
    VkPipelineRasterizationStateCreateInfo raster;
    VkPipelineMultisampleStateCreateInfo samples;
    VkPipelineDepthStencilStateCreateInfo depth;
    VkPipelineColorBlendStateCreateInfo blend;
} wb_pipeline_state;

/* With no attributes, culling, depth test or colour targets. */
wb_pipeline_state wb_plain_pipeline_state(void);
bool wb_pipeline_link(wb_gpu *gpu, const wb_pipeline_state *state, VkPipeline *pipeline,
                      wb_error *error);

bool wb_pipeline_create(wb_gpu *gpu, const wb_setup *setup, const wb_layout *layout,
                        const wb_bytes *fragment, wb_pass pass, VkPipeline *pipeline,
                        wb_error *error);

VkFormat wb_pass_format(wb_pass pass);

#define WB_COVERAGE_SAMPLES VK_SAMPLE_COUNT_4_BIT

#define WB_DEPTH_FORMAT VK_FORMAT_D32_SFLOAT

#endif
