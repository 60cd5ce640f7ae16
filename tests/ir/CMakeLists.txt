foreach(part arithmetic graph)
    bandlimit_unit_test(ir_${part} SOURCES test_${part}.c LIBRARIES bl_ir)
endforeach()
