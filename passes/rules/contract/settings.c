#include "rules/contract/settings.h"

bl_settings bl_default_settings(void) {
    return (bl_settings){.quality = BL_QUALITY_BALANCED, .sigma = 0.5f, .fine_derivatives = true};
}
