#include "rewrite/optimise.h"

#include <spirv-tools/optimizer.hpp>

#include <exception>

namespace {

bool run(const wb_bytes &input, std::vector<uint32_t> &output, std::string &message) {
    spvtools::Optimizer optimizer(SPV_ENV_UNIVERSAL_1_6);
    optimizer.SetMessageConsumer([&](spv_message_level_t, const char *, const spv_position_t &,
                                     const char *text) { message = text; });
    spvtools::ValidatorOptions rules;
    rules.SetSkipBlockLayout(true); // the user's blocks are as the compiler accepted them
    return optimizer.RegisterPerformancePasses().Run(static_cast<const uint32_t *>(input.data),
                                                     input.size / 4, &output, rules, false);
}

} // namespace

bool wb_optimise(wb_bytes *spirv, wb_error *error) {
    std::vector<uint32_t> output;
    std::string message;
    bool optimised = false;
    try {
        optimised = run(*spirv, output, message);
    } catch (const std::exception &exception) {
        message = exception.what();
    }
    wb_bytes_free(spirv);
    if (!optimised) return wb_fail(error, "cannot supersample the shader: %s", message.c_str());
    wb_bytes_append(spirv, output.data(), 4 * output.size());
    return true;
}
