// Bandlimit as a pass for spvtools::Optimizer. Link Bandlimit::opt.
//
//     optimizer.RegisterLegalizationPasses()
//         .RegisterPass(bandlimit::CreatePass({"-fbandlimit-quality=best"}))
//         .RegisterPass(spvtools::CreateAggressiveDCEPass());
#ifndef BANDLIMIT_OPT_HPP
#define BANDLIMIT_OPT_HPP

#include <spirv-tools/optimizer.hpp>

#include <string>
#include <vector>

namespace bandlimit {

// Filters the module's fragment shader. `flags` are blslc's -fbandlimit flags; a bad one fails the
// run. Errors, warnings and the report go to the optimizer's message consumer. The pass leaves dead
// code behind, so follow it with a pass that removes that.
spvtools::Optimizer::PassToken CreatePass(std::vector<std::string> flags = {});

} // namespace bandlimit

#endif
