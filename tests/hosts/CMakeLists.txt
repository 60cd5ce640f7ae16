bandlimit_command_test(hosts test_hosts.py)
bandlimit_command_test(hosts_same_build test_same_build.py)

set(BANDLIMIT_DXCOMPILER "" CACHE FILEPATH "DXC's dxcompiler.dll, to check the emitted HLSL with")
if(WIN32 AND BANDLIMIT_DXCOMPILER)
    bandlimit_test_program(dxc dxc.c)
    target_compile_definitions(dxc PRIVATE DXCOMPILER="${BANDLIMIT_DXCOMPILER}")
    target_link_libraries(dxc PRIVATE command_platform)
    bandlimit_command_test(hosts_dxc test_dxc.py)
endif()

# Elsewhere, tests/workbench has all this and more.
if(WIN32 AND BANDLIMIT_WORKBENCH)
    bandlimit_command_test(hosts_workbench test_workbench.py)
endif()
