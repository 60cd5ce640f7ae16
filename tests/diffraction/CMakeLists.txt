if(NOT BANDLIMIT_WORKBENCH)
    return()
endif()

bandlimit_command_test(diffraction .)

add_executable(bench_diffraction_table bench_table.c)
target_link_libraries(bench_diffraction_table PRIVATE wb_core)
