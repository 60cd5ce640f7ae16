if(BANDLIMIT_WORKBENCH AND TARGET Bandlimit::libuv)
    bandlimit_command_test(review test_review.py)
endif()
