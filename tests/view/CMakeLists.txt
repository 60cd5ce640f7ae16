if(TARGET PkgConfig::WB_WINDOW)
    bandlimit_command_test(view test_view.py)
endif()
