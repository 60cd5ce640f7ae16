/* run_compute SHADER.spv GROUPS < before > after
 *
 * Runs a compute shader over one storage buffer (set 0, binding 0), which is read from standard
 * input and written to standard output. It prefers a software device, whose results are the same
 * on every machine. The process does one job, so any failure ends it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define CHECK(call) require((call) >= VK_SUCCESS, #call)

typedef struct blob {
    void *data;
    size_t size;
} blob;

typedef struct job {
    VkInstance instance;
    VkPhysicalDevice physical;
    VkDevice device;
    uint32_t family;
    VkBuffer buffer;
    VkDeviceMemory memory;
    void *mapped;
    VkDescriptorSetLayout set_layout;
    VkDescriptorPool descriptors;
    VkDescriptorSet set;
    VkPipelineLayout layout;
    VkPipeline pipeline;
} job;

static void require(int holds, const char *what) {
    if (holds) return;
    fprintf(stderr, "run_compute: failed: %s\n", what);
    exit(1);
}

static blob read_all(FILE *file) {
    enum { LIMIT = 1 << 26 };
    require(file != NULL, "opening the shader");
    blob all = {malloc(LIMIT), 0};
    require(all.data != NULL, "malloc");
    all.size = fread(all.data, 1, LIMIT, file);
    require(all.size > 0 && all.size < LIMIT, "reading between 1 byte and 64 MiB");
    fclose(file);
    return all;
}

static void choose_device(job *j) {
    enum { MOST = 16 };
    VkPhysicalDevice devices[MOST];
    uint32_t count = MOST;
    CHECK(vkEnumeratePhysicalDevices(j->instance, &count, devices));
    require(count > 0, "finding a Vulkan device");
    j->physical = devices[0];
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(devices[i], &properties);
        if (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU) j->physical = devices[i];
    }
    VkQueueFamilyProperties families[MOST];
    count = MOST;
    vkGetPhysicalDeviceQueueFamilyProperties(j->physical, &count, families);
    while (j->family < count && !(families[j->family].queueFlags & VK_QUEUE_COMPUTE_BIT))
        j->family++;
    require(j->family < count, "finding a compute queue");
}

static void open_device(job *j) {
    VkInstanceCreateInfo instance = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO};
    CHECK(vkCreateInstance(&instance, NULL, &j->instance));
    choose_device(j);
    float priority = 1;
    VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                     .queueFamilyIndex = j->family,
                                     .queueCount = 1,
                                     .pQueuePriorities = &priority};
    VkDeviceCreateInfo device = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                 .queueCreateInfoCount = 1,
                                 .pQueueCreateInfos = &queue};
    CHECK(vkCreateDevice(j->physical, &device, NULL, &j->device));
}

static uint32_t host_memory_type(const job *j, uint32_t allowed) {
    const VkMemoryPropertyFlags wanted =
        VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT;
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(j->physical, &memory);
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++)
        if ((allowed >> i & 1) && (memory.memoryTypes[i].propertyFlags & wanted) == wanted)
            return i;
    require(0, "finding host-visible memory");
    return 0;
}

static void upload(job *j, blob contents) {
    VkBufferCreateInfo buffer = {.sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
                                 .size = contents.size,
                                 .usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT};
    CHECK(vkCreateBuffer(j->device, &buffer, NULL, &j->buffer));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(j->device, j->buffer, &needs);
    VkMemoryAllocateInfo memory = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                   .allocationSize = needs.size,
                                   .memoryTypeIndex = host_memory_type(j, needs.memoryTypeBits)};
    CHECK(vkAllocateMemory(j->device, &memory, NULL, &j->memory));
    CHECK(vkBindBufferMemory(j->device, j->buffer, j->memory, 0));
    CHECK(vkMapMemory(j->device, j->memory, 0, VK_WHOLE_SIZE, 0, &j->mapped));
    memcpy(j->mapped, contents.data, contents.size);
}

static void describe_buffer(job *j) {
    const VkDescriptorType type = VK_DESCRIPTOR_TYPE_STORAGE_BUFFER;
    VkDescriptorSetLayoutBinding binding = {0, type, 1, VK_SHADER_STAGE_COMPUTE_BIT, NULL};
    VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = 1,
        .pBindings = &binding};
    CHECK(vkCreateDescriptorSetLayout(j->device, &layout, NULL, &j->set_layout));
    VkDescriptorPoolSize size = {type, 1};
    VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                       .maxSets = 1,
                                       .poolSizeCount = 1,
                                       .pPoolSizes = &size};
    CHECK(vkCreateDescriptorPool(j->device, &pool, NULL, &j->descriptors));
    VkDescriptorSetAllocateInfo set = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                       .descriptorPool = j->descriptors,
                                       .descriptorSetCount = 1,
                                       .pSetLayouts = &j->set_layout};
    CHECK(vkAllocateDescriptorSets(j->device, &set, &j->set));
    VkDescriptorBufferInfo whole = {j->buffer, 0, VK_WHOLE_SIZE};
    VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                  .dstSet = j->set,
                                  .descriptorCount = 1,
                                  .descriptorType = type,
                                  .pBufferInfo = &whole};
    vkUpdateDescriptorSets(j->device, 1, &write, 0, NULL);
}

static void make_pipeline(job *j, blob spirv) {
    VkPipelineLayoutCreateInfo layout = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                         .setLayoutCount = 1,
                                         .pSetLayouts = &j->set_layout};
    CHECK(vkCreatePipelineLayout(j->device, &layout, NULL, &j->layout));
    VkShaderModuleCreateInfo code = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                     .codeSize = spirv.size,
                                     .pCode = spirv.data};
    VkShaderModule module;
    CHECK(vkCreateShaderModule(j->device, &code, NULL, &module));
    VkComputePipelineCreateInfo pipeline = {
        .sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .stage = {.sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                  .stage = VK_SHADER_STAGE_COMPUTE_BIT,
                  .module = module,
                  .pName = "main"},
        .layout = j->layout};
    CHECK(vkCreateComputePipelines(j->device, VK_NULL_HANDLE, 1, &pipeline, NULL, &j->pipeline));
    vkDestroyShaderModule(j->device, module, NULL);
}

static void record(const job *j, VkCommandBuffer commands, uint32_t groups) {
    const VkPipelineBindPoint compute = VK_PIPELINE_BIND_POINT_COMPUTE;
    VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(commands, &begin));
    vkCmdBindPipeline(commands, compute, j->pipeline);
    vkCmdBindDescriptorSets(commands, compute, j->layout, 0, 1, &j->set, 0, NULL);
    vkCmdDispatch(commands, groups, 1, 1);
    VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_SHADER_WRITE_BIT,
                               VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                         0, 1, &to_host, 0, NULL, 0, NULL);
    CHECK(vkEndCommandBuffer(commands));
}

static void dispatch(const job *j, uint32_t groups) {
    VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                         .queueFamilyIndex = j->family};
    VkCommandPool pool;
    CHECK(vkCreateCommandPool(j->device, &pool_info, NULL, &pool));
    VkCommandBufferAllocateInfo one = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                       .commandPool = pool,
                                       .commandBufferCount = 1};
    VkCommandBuffer commands;
    CHECK(vkAllocateCommandBuffers(j->device, &one, &commands));
    record(j, commands, groups);
    VkQueue queue;
    vkGetDeviceQueue(j->device, j->family, 0, &queue);
    VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                           .commandBufferCount = 1,
                           .pCommandBuffers = &commands};
    CHECK(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(queue));
    vkDestroyCommandPool(j->device, pool, NULL);
}

static void close_job(const job *j) {
    vkDestroyPipeline(j->device, j->pipeline, NULL);
    vkDestroyPipelineLayout(j->device, j->layout, NULL);
    vkDestroyDescriptorPool(j->device, j->descriptors, NULL);
    vkDestroyDescriptorSetLayout(j->device, j->set_layout, NULL);
    vkDestroyBuffer(j->device, j->buffer, NULL);
    vkFreeMemory(j->device, j->memory, NULL);
    vkDestroyDevice(j->device, NULL);
    vkDestroyInstance(j->instance, NULL);
}

int main(int argc, char **argv) {
    require(argc == 3, "usage: run_compute SHADER.spv GROUPS < before > after");
    blob spirv = read_all(fopen(argv[1], "rb"));
    blob contents = read_all(stdin);
    job j = {0};
    open_device(&j);
    upload(&j, contents);
    describe_buffer(&j);
    make_pipeline(&j, spirv);
    dispatch(&j, (uint32_t)strtoul(argv[2], NULL, 10));
    require(fwrite(j.mapped, 1, contents.size, stdout) == contents.size, "writing the result");
    close_job(&j);
    free(spirv.data);
    free(contents.data);
    return 0;
}
