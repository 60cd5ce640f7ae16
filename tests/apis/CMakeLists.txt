if(TARGET PkgConfig::WB_OPENGL_MODULES)
    bandlimit_command_test(apis test_apis.py)
endif()
