foreach(part quad pattern filter)
    bandlimit_unit_test(sampling_${part} SOURCES test_${part}.c LIBRARIES bl_sampling)
endforeach()

if(BANDLIMIT_WORKBENCH)
    bandlimit_command_test(sampling_workbench test_workbench.py)
    bandlimit_command_test(sampling_shaders test_shaders.py)
endif()
