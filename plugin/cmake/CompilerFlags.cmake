# What every target of the project is built with, in each compiler's spelling.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

# Fused multiply-adds would make constants folded at compile time differ between machines.
if(MSVC)
    add_compile_options(/W3 /fp:precise /utf-8 $<$<COMPILE_LANGUAGE:C>:/Zc:preprocessor>)
    add_library(m INTERFACE IMPORTED) # its C library has the maths
else()
    add_compile_options(-Wall -Wextra -Wconversion -ffp-contract=off)
    add_compile_options($<$<COMPILE_LANGUAGE:C>:-Wvla>)
endif()

if(CMAKE_C_COMPILER_ID MATCHES "Clang") # enums serve as constants in formulas
    add_compile_options(-Wno-unknown-warning-option -Wno-enum-float-conversion)
endif()
if(MINGW) # whose isfinite and isnan convert their argument to every width
    add_compile_options(-Wno-float-conversion)
endif()

if(WIN32)
    add_compile_definitions(_USE_MATH_DEFINES _CRT_SECURE_NO_WARNINGS _CRT_NONSTDC_NO_WARNINGS
                            NOMINMAX __USE_MINGW_ANSI_STDIO=1)
    # The front end recurses, and the limits on input assume the stack that Linux gives.
    add_link_options($<IF:$<BOOL:${MSVC}>,/STACK:8388608,LINKER:--stack=8388608>)
elseif(APPLE)
    add_compile_definitions(_DARWIN_C_SOURCE)
else()
    add_compile_definitions(_XOPEN_SOURCE=700)
endif()

if(BANDLIMIT_WERROR)
    add_compile_options($<IF:$<BOOL:${MSVC}>,/WX,-Werror>)
endif()
if(BANDLIMIT_SANITIZE AND MSVC)
    add_compile_options(/fsanitize=address)
elseif(BANDLIMIT_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
    add_link_options(-fsanitize=address,undefined)
endif()
if(BANDLIMIT_FUZZ)
    add_compile_options(-fsanitize=fuzzer-no-link)
    add_link_options(-fsanitize=fuzzer-no-link)
endif()

# bandlimit_link_runtime(<target>): in a self-contained build, links the compiler's runtime in.
function(bandlimit_link_runtime target)
    if(BANDLIMIT_SELF_CONTAINED AND MINGW)
        target_link_options(${target} PRIVATE -static)
    elseif(BANDLIMIT_SELF_CONTAINED AND NOT MSVC AND NOT APPLE)
        target_link_options(${target} PRIVATE -static-libstdc++ -static-libgcc)
    endif()
endfunction()
if(BANDLIMIT_SELF_CONTAINED AND MSVC AND BANDLIMIT_FETCH_DEPENDENCIES)
    set(CMAKE_MSVC_RUNTIME_LIBRARY "MultiThreaded$<$<CONFIG:Debug>:Debug>")
endif()
