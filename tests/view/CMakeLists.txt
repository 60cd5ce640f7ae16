if(TARGET PkgConfig::WB_WINDOW_MODULES)
    bandlimit_command_test(view test_view.py)
endif()
