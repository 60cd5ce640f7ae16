if(NOT BANDLIMIT_WORKBENCH)
    return()
endif()

bandlimit_command_test(paper_rules test_paper_rules.py)
