bandlimit_unit_test(plan_file SOURCES test_plan_file.c
                    LIBRARIES Bandlimit::static Bandlimit::jansson)
bandlimit_fuzzer(plan SOURCES fuzz_plan.c LIBRARIES bl_plan
                 SEEDS ${CMAKE_CURRENT_SOURCE_DIR}/version1.plan.json
                       ${CMAKE_CURRENT_SOURCE_DIR}/version1_wide.plan.json)

if(BANDLIMIT_WORKBENCH)
    bandlimit_command_test(tuning_tune test_tune.py)
    bandlimit_command_test(tuning_denoise test_denoise.py)
endif()
