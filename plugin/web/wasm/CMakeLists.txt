# The compiler as WebAssembly, twice: the library for any JavaScript host, and blslc for Node.
cmake_minimum_required(VERSION 3.21)
project(BandlimitWeb LANGUAGES C CXX)

# The dependencies are most of the download and little of the time, so they are built for size.
# Those that turn exceptions off would otherwise get Emscripten's other kind of longjmp.
set(flags "-Os -DNDEBUG -fwasm-exceptions -sSUPPORT_LONGJMP=0")
set(BANDLIMIT_FETCH_FLAGS "-DCMAKE_C_FLAGS_RELEASE=${flags};-DCMAKE_CXX_FLAGS_RELEASE=${flags}"
    CACHE STRING "")
set(BANDLIMIT_FETCH_DEPENDENCIES ON CACHE STRING "")

# SIMD is for the planner, which evaluates a shader at many points at once.
add_compile_options(-O2 -DNDEBUG -fwasm-exceptions -msimd128)
# The limits on nesting take a stack of the usual size for granted.
add_link_options(-O1 -fwasm-exceptions -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB -sASSERTIONS=0)
add_subdirectory(../../.. bandlimit EXCLUDE_FROM_ALL)
# Never built, but Emscripten would give it the static library's file.
set_target_properties(bandlimit_shared PROPERTIES OUTPUT_NAME bandlimit_shared)

# With no JavaScript of Emscripten's: src/instance.ts gives it the little that it imports.
add_executable(library library.c)
target_link_libraries(library PRIVATE Bandlimit::static)
set_target_properties(library PROPERTIES OUTPUT_NAME bandlimit SUFFIX .wasm LINKER_LANGUAGE CXX
    LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.txt)
target_link_options(library PRIVATE --no-entry -sSTANDALONE_WASM -sFILESYSTEM=0
    -sEXPORTED_FUNCTIONS=@${CMAKE_CURRENT_SOURCE_DIR}/exports.txt)
# A quarter less code, and a little faster. Linking with -O2 would run this too, but with flags that
# conda-forge's Binaryen is too old for. Browsers compile a function when it is first called, so
# inlining each that has one caller would slow a page's first shaders.
find_program(WASM_OPT wasm-opt HINTS ${EMSCRIPTEN_ROOT_PATH}/../bin NO_CMAKE_FIND_ROOT_PATH REQUIRED)
add_custom_command(TARGET library POST_BUILD
    COMMAND ${WASM_OPT} -O2 --one-caller-inline-max-function-size=12
            --detect-features --enable-exception-handling --enable-simd
            --enable-bulk-memory --enable-sign-ext --enable-nontrapping-float-to-int
            $<TARGET_FILE:library> -o $<TARGET_FILE:library>)

target_sources(blslc PRIVATE sleep.c)
set_target_properties(blslc PROPERTIES SUFFIX .cjs EXCLUDE_FROM_ALL OFF
    RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_options(blslc PRIVATE -sENVIRONMENT=node -sNODERAWFS -sEXIT_RUNTIME -sMODULARIZE)
