foreach(part quad pattern filter)
    bandlimit_unit_test(sampling_${part} SOURCES test_${part}.c LIBRARIES bl_sampling)
endforeach()
