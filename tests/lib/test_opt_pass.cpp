// The pass inside a real Optimizer, between stock passes that build and then reuse its analyses.
#include <bandlimit_opt.hpp>

#include "stripes.h"
#include "unit.h"

namespace {

using Module = std::vector<uint32_t>;

Module plain_module() {
    bl_compiler *compiler = bl_compiler_create();
    bl_options *options = options_with_scale("#define SCALE 40.0\n");
    bl_options_set(options, "-fbandlimit=off");
    bl_result *result = compile_stripes(compiler, options);
    size_t size = 0;
    const auto *words = static_cast<const uint32_t *>(bl_result_code(result, &size));
    Module module(words, words + size / sizeof(uint32_t));
    bl_result_destroy(result);
    bl_options_destroy(options);
    bl_compiler_destroy(compiler);
    return module;
}

// Returns the result as assembly, or else the messages.
std::string optimize(const std::vector<std::string> &flags, int times = 1) {
    std::string text;
    spvtools::Optimizer optimizer(SPV_ENV_VULKAN_1_0);
    optimizer.SetMessageConsumer([&](spv_message_level_t, const char *, const spv_position_t &,
                                     const char *message) { text += message; });
    optimizer.SetValidateAfterAll(true).RegisterLegalizationPasses();
    for (int i = 0; i < times; i++) optimizer.RegisterPass(bandlimit::CreatePass(flags));
    optimizer.RegisterPerformancePasses();
    Module module = plain_module();
    if (optimizer.Run(module.data(), module.size(), &module))
        spvtools::SpirvTools(SPV_ENV_VULKAN_1_0).Disassemble(module, &text);
    return text;
}

void it_filters_once(void **) {
    std::string once = optimize({});
    assert_contains(once.c_str(), "BANDLIMIT_filtered");
    assert_contains(once.c_str(), "OpDPdx");
    assert_true(optimize({}, 2) == once);
}

void it_follows_its_flags(void **) {
    assert_true(optimize({"-fbandlimit=off"}) == optimize({}, 0));
    assert_true(optimize({"-fbandlimit-sigma=1"}) != optimize({}));
    std::string refusal = optimize({"-fbandlimit=blur"});
    assert_contains(refusal.c_str(), "valid values are auto");
}

} // namespace

int main() {
    const CMUnitTest tests[] = {cmocka_unit_test(it_filters_once),
                                cmocka_unit_test(it_follows_its_flags)};
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
