// The adapter that makes the C pass a spvtools::opt::Pass. It writes the optimizer's module out as
// words, filters those, and loads the result in the old module's place.
#include "bandlimit_opt.hpp"

#include "source/opt/ir_context.h"
#include "source/opt/ir_loader.h"
#include "source/opt/pass.h"

extern "C" {
#include "options/files.h"
#include "options/options.h"
#include <pass.h>
}

#include <memory>
#include <utility>

namespace {

using namespace spvtools::opt;

spv_result_t load_header(void *loader, spv_endianness_t, uint32_t magic, uint32_t version,
                         uint32_t generator, uint32_t bound, uint32_t reserved) {
    static_cast<IrLoader *>(loader)->SetModuleHeader(magic, version, generator, bound, reserved);
    return SPV_SUCCESS;
}

spv_result_t load_instruction(void *loader, const spv_parsed_instruction_t *instruction) {
    return static_cast<IrLoader *>(loader)->AddInstruction(instruction) ? SPV_SUCCESS
                                                                        : SPV_ERROR_INVALID_BINARY;
}

class BandlimitPass : public Pass {
  public:
    explicit BandlimitPass(std::vector<std::string> flags) : flags_(std::move(flags)) {}

    const char *name() const override {
        return "bandlimit";
    }

  protected:
    Status Process() override {
        std::unique_ptr<bl_options, void (*)(bl_options *)> options(bl_options_create(),
                                                                    bl_options_destroy);
        if (!options || !configure(options.get())) return Status::Failure;
        if (options->settings.mode == BL_MODE_OFF) return Status::SuccessWithoutChange;
        std::vector<uint32_t> words;
        get_module()->ToBinary(&words, true);
        bl_pass_output output = bl_pass_run(words.data(), words.size(), &options->settings);
        relay(output);
        if (options->settings.summary && output.summary)
            say(SPV_MSG_INFO, nullptr, 0, output.summary);
        Status status = Status::Failure;
        if (output.status == BL_PASS_UNCHANGED) status = Status::SuccessWithoutChange;
        if (output.status == BL_PASS_CHANGED && reload(output)) status = Status::SuccessWithChange;
        bl_pass_output_free(&output);
        return status;
    }

  private:
    void say(spv_message_level_t level, const char *file, size_t line, const char *text) const {
        if (consumer()) consumer()(level, file ? file : name(), {line, 0, 0}, text);
    }

    bool configure(bl_options *options) const {
        for (const std::string &flag : flags_) {
            if (bl_options_set(options, flag.c_str()) == BL_OK) continue;
            say(SPV_MSG_ERROR, nullptr, 0, bl_options_error(options));
            return false;
        }
        if (options->config_path) {
            say(SPV_MSG_ERROR, nullptr, 0,
                "-fbandlimit-config goes by a path, and a module has none");
            return false;
        }
        options->settings.subgroup_votes = options->subgroups == BL_SUBGROUPS_ON;
        if (!options->plan_path) return true;
        int error = bl_read_plan(options, &options->plan, &options->settings);
        if (error) say(SPV_MSG_ERROR, options->plan_path, 0, bl_read_error(error));
        return !error;
    }

    void relay(const bl_pass_output &output) const {
        for (size_t i = 0; i < output.message_count; i++) {
            const bl_pass_message &m = output.messages[i];
            say(m.is_error ? SPV_MSG_ERROR : SPV_MSG_WARNING, m.file, m.line, m.text);
        }
        if (output.report) say(SPV_MSG_INFO, nullptr, 0, output.report);
        if (output.sites) say(SPV_MSG_INFO, nullptr, 0, output.sites);
    }

    // The context owns its module and cannot be given another, so the module is rebuilt in place.
    bool reload(const bl_pass_output &output) {
        context()->InvalidateAnalysesExceptFor(IRContext::kAnalysisNone);
        context()->ResetFeatureManager();
        Module *module = get_module();
        module->~Module();
        new (module) Module();
        module->SetContext(context());
        IrLoader loader(consumer(), module);
        spvtools::Context parser(context()->grammar().target_env());
        spv_result_t parsed =
            spvBinaryParse(parser.CContext(), &loader, output.words, output.word_count, load_header,
                           load_instruction, nullptr);
        loader.EndModule();
        return parsed == SPV_SUCCESS;
    }

    std::vector<std::string> flags_;
};

} // namespace

spvtools::Optimizer::PassToken bandlimit::CreatePass(std::vector<std::string> flags) {
    return {std::make_unique<BandlimitPass>(std::move(flags))};
}
