if(BANDLIMIT_WORKBENCH)
    bandlimit_command_test(lookups .)
endif()
