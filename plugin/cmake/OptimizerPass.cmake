# Bandlimit::opt, the pass for spvtools::Optimizer. SPIRV-Tools does not install the headers that a
# pass needs, so it is built only where that project's source is at hand: in the same build, or in
# the folder named below, which must hold the release that is installed.
set(BANDLIMIT_SPIRV_TOOLS_SOURCE "" CACHE PATH "The source of the installed SPIRV-Tools")

function(generate_spirv_tools_headers source folder)
    find_package(Python3 REQUIRED)
    find_path(BANDLIMIT_SPIRV_GRAMMARS spirv.core.grammar.json PATH_SUFFIXES spirv/unified1
              HINTS ${BANDLIMIT_TOOLCHAIN_HEADERS} REQUIRED)
    set(grammars ${BANDLIMIT_SPIRV_GRAMMARS})
    set(opencl ${grammars}/extinst.opencl.debuginfo.100.grammar.json)
    set(shader ${grammars}/extinst.nonsemantic.shader.debuginfo.100.grammar.json)
    set(header Python3::Interpreter ${source}/utils/generate_language_headers.py)
    file(MAKE_DIRECTORY ${folder})
    add_custom_command(
        OUTPUT ${folder}/extension_enum.inc
        COMMAND ${header} --extinst-grammar=${opencl}
                --extinst-output-path=${folder}/OpenCLDebugInfo100.h
        COMMAND ${header} --extinst-grammar=${shader}
                --extinst-output-path=${folder}/NonSemanticShaderDebugInfo100.h
        COMMAND Python3::Interpreter ${source}/utils/generate_grammar_tables.py
                --spirv-core-grammar=${grammars}/spirv.core.grammar.json
                --extinst-debuginfo-grammar=${grammars}/extinst.debuginfo.grammar.json
                --extinst-cldebuginfo100-grammar=${opencl}
                --extension-enum-output=${folder}/extension_enum.inc
                --enum-string-mapping-output=${folder}/enum_string_mapping.inc
                --output-language=c++
        COMMENT "Generating SPIRV-Tools' private headers"
        VERBATIM)
endfunction()

if(spirv-tools_SOURCE_DIR)
    add_library(bandlimit_opt STATIC opt_pass.cpp)
    target_include_directories(bandlimit_opt SYSTEM PRIVATE
        ${spirv-tools_SOURCE_DIR} ${spirv-tools_BINARY_DIR} ${SPIRV-Headers_SOURCE_DIR}/include)
elseif(BANDLIMIT_SPIRV_TOOLS_SOURCE)
    set(generated ${CMAKE_CURRENT_BINARY_DIR}/spirv-tools)
    generate_spirv_tools_headers(${BANDLIMIT_SPIRV_TOOLS_SOURCE} ${generated})
    add_library(bandlimit_opt STATIC opt_pass.cpp ${generated}/extension_enum.inc)
    target_include_directories(bandlimit_opt SYSTEM PRIVATE
        ${BANDLIMIT_SPIRV_TOOLS_SOURCE} ${generated})
    # Its classes have other members in a build with assertions.
    target_compile_definitions(bandlimit_opt PRIVATE NDEBUG)
else()
    return()
endif()

add_library(Bandlimit::opt ALIAS bandlimit_opt)
# SPIRV-Tools may be built without type information.
target_compile_options(bandlimit_opt PRIVATE $<IF:$<BOOL:${MSVC}>,/GR-,-fno-rtti>)
target_include_directories(bandlimit_opt PUBLIC ../include)
target_link_libraries(bandlimit_opt PUBLIC Bandlimit::spirv_tools PRIVATE bl_options)
