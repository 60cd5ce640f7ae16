if(TARGET PkgConfig::WB_GL)
    bandlimit_command_test(apis test_apis.py)
endif()
