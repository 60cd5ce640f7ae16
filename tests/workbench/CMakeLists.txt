if(NOT BANDLIMIT_WORKBENCH)
    return()
endif()

if(BANDLIMIT_SANITIZE)
    target_sources(bandlimit PRIVATE keep_drivers.c)
endif()

bandlimit_unit_test(workbench_measure SOURCES measure_test.c LIBRARIES wb_core)
bandlimit_command_test(workbench_render test_render.py)
bandlimit_command_test(workbench_compare test_compare.py)
bandlimit_command_test(workbench_errors test_errors.py)
bandlimit_command_test(workbench_cost test_cost.py)
bandlimit_command_test(workbench_materials test_materials.py)
