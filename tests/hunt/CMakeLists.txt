if(BANDLIMIT_WORKBENCH AND UNIX AND NOT CMAKE_CROSSCOMPILING)
    bandlimit_command_test(hunt test_hunt.py)
endif()
