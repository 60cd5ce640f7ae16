# The other tests here need Emscripten and a browser: .ci/test web runs them.
bandlimit_command_test(webgl1 test_webgl1.py)
bandlimit_command_test(web_dialects test_web_dialects.py)

add_executable(time_compiles time_compiles.c)
target_link_libraries(time_compiles PRIVATE blslc_parts)
