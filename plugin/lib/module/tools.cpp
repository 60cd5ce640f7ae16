#include "module/tools.h"

#include <spirv-tools/libspirv.hpp>
#include <spirv-tools/optimizer.hpp>

#include <exception>
#include <string>
#include <vector>

namespace {

using namespace spvtools;

const uint32_t *words(const bl_buffer *module) {
    return static_cast<const uint32_t *>(module->data);
}

size_t word_count(const bl_buffer *module) {
    return module->size / sizeof(uint32_t);
}

// The oldest environment that takes the module's version.
spv_target_env environment(const bl_buffer *module, bl_rules rules) {
    static const spv_target_env core[] = {
        SPV_ENV_UNIVERSAL_1_0, SPV_ENV_UNIVERSAL_1_1, SPV_ENV_UNIVERSAL_1_2, SPV_ENV_UNIVERSAL_1_3,
        SPV_ENV_UNIVERSAL_1_4, SPV_ENV_UNIVERSAL_1_5, SPV_ENV_UNIVERSAL_1_6};
    static const spv_target_env vulkan[] = {
        SPV_ENV_VULKAN_1_0,           SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1,
        SPV_ENV_VULKAN_1_1_SPIRV_1_4, SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_3};
    size_t minor = word_count(module) > 1 ? words(module)[1] >> 8 & 0xFF : 0;
    return (rules == BL_RULES_VULKAN ? vulkan
                                     : core)[minor < BL_LENGTH(core) ? minor : BL_LENGTH(core) - 1];
}

// Keeps the first line of the first error.
MessageConsumer collect_into(bl_buffer *message) {
    return [message](spv_message_level_t level, const char *, const spv_position_t &,
                     const char *text) {
        if (level > SPV_MSG_ERROR || message->size) return;
        std::string line(text);
        bl_buffer_add_text(message, line.substr(0, line.find('\n')).c_str());
    };
}

// No exception may reach C.
template <typename Work> bool guarded(bl_buffer *message, Work work) {
    try {
        return work();
    } catch (const std::exception &error) {
        bl_buffer_add_text(message, error.what());
        return false;
    }
}

void add_inlining(Optimizer &optimizer) {
    optimizer.RegisterPass(CreateWrapOpKillPass())
        .RegisterPass(CreateDeadBranchElimPass())
        .RegisterPass(CreateMergeReturnPass())
        .RegisterPass(CreateInlineExhaustivePass());
}

void add_ssa(Optimizer &optimizer, bool keep_interface) {
    optimizer.RegisterPass(CreateEliminateDeadFunctionsPass())
        .RegisterPass(CreatePrivateToLocalPass())
        .RegisterPass(CreateScalarReplacementPass(0))
        .RegisterPass(CreateLocalAccessChainConvertPass())
        .RegisterPass(CreateLocalSingleBlockLoadStoreElimPass())
        .RegisterPass(CreateSSARewritePass())
        .RegisterPass(CreateCCPPass())
        .RegisterPass(CreateSimplificationPass())
        .RegisterPass(CreateDeadBranchElimPass())
        .RegisterPass(CreateAggressiveDCEPass(keep_interface))
        .RegisterPass(CreateBlockMergePass());
}

void add_recipe(Optimizer &optimizer, bl_recipe recipe, bool keep_interface) {
    switch (recipe) {
    case BL_RECIPE_INLINE_SSA: add_inlining(optimizer); [[fallthrough]];
    case BL_RECIPE_SSA: add_ssa(optimizer, keep_interface); break;
    case BL_RECIPE_POLISH:
        optimizer.RegisterPass(CreateLocalSingleStoreElimPass())
            .RegisterPass(CreateSSARewritePass())
            .RegisterPass(CreateDeadBranchElimPass())
            .RegisterPass(CreateBlockMergePass());
        [[fallthrough]];
    case BL_RECIPE_CLEAN_UP:
        optimizer.RegisterPass(CreateAggressiveDCEPass(keep_interface))
            .RegisterPass(CreateCompactIdsPass());
        break;
    case BL_RECIPE_STOCK_SPEED: optimizer.RegisterPerformancePasses(); break;
    case BL_RECIPE_STOCK_SIZE: optimizer.RegisterSizePasses(); break;
    }
}

} // namespace

bool bl_tools_optimize(bl_buffer *module, bl_recipe recipe, bool keep_interface,
                       bl_buffer *message) {
    return guarded(message, [=] {
        Optimizer optimizer(environment(module, BL_RULES_CORE));
        optimizer.SetMessageConsumer(collect_into(message));
        add_recipe(optimizer, recipe, keep_interface);
        OptimizerOptions options;
        options.set_run_validator(false);
        options.set_preserve_bindings(keep_interface);
        options.set_preserve_spec_constants(keep_interface);
        std::vector<uint32_t> output;
        if (!optimizer.Run(words(module), word_count(module), &output, options)) return false;
        bl_buffer_truncate(module, 0);
        bl_buffer_add(module, output.data(), output.size() * sizeof(uint32_t));
        return !module->failed;
    });
}

bool bl_tools_can_parse(const bl_buffer *module, bl_buffer *message) {
    return guarded(message, [=] {
        Context context(environment(module, BL_RULES_CORE));
        context.SetMessageConsumer(collect_into(message));
        return spvBinaryParse(context.CContext(), nullptr, words(module), word_count(module),
                              nullptr, nullptr, nullptr) == SPV_SUCCESS;
    });
}

bool bl_tools_validate(const bl_buffer *module, bl_rules rules, bl_buffer *message) {
    return guarded(message, [=] {
        SpirvTools tools(environment(module, rules));
        tools.SetMessageConsumer(collect_into(message));
        ValidatorOptions options;
        // Which layouts are allowed depends on the device's features, and we never change one.
        options.SetSkipBlockLayout(true);
        options.SetFriendlyNames(false);
        return tools.Validate(words(module), word_count(module), options);
    });
}

bool bl_tools_disassemble(const bl_buffer *module, bl_buffer *text, bl_buffer *message) {
    return guarded(message, [=] {
        SpirvTools tools(environment(module, BL_RULES_CORE));
        tools.SetMessageConsumer(collect_into(message));
        std::string output;
        uint32_t style =
            SPV_BINARY_TO_TEXT_OPTION_INDENT | SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES;
        if (!tools.Disassemble(words(module), word_count(module), &output, style)) return false;
        bl_buffer_add(text, output.data(), output.size());
        return true;
    });
}

const char *bl_tools_version(void) {
    return spvSoftwareVersionString();
}
