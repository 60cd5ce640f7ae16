if(TARGET PkgConfig::WB_OPENGL_MODULES)
    bandlimit_command_test(apis test_apis.py)
    bandlimit_command_test(apis_fast_maths test_fast_maths.py)
endif()
