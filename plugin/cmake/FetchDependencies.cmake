# With BANDLIMIT_FETCH_DEPENDENCIES, builds pinned releases of the dependencies while configuring,
# and puts them first on the search path. They are then found as any SDK's are, and neither their
# flags nor their targets mix with those of the project around them.
set(BANDLIMIT_FETCH_DEPENDENCIES OFF CACHE STRING
    "Download and build dependencies: ON for all, or some of shaderc;spirv-cross;jansson;libuv")
set(BANDLIMIT_FETCH_FOLDER ${PROJECT_BINARY_DIR}/pinned CACHE PATH
    "Where they are built. Build folders that have one toolchain can share it")
set(BANDLIMIT_FETCH_FLAGS "" CACHE STRING "More CMake arguments for their build")
if(NOT BANDLIMIT_FETCH_DEPENDENCIES)
    return()
endif()

function(_bandlimit_pinned_parts out)
    set(all shaderc spirv-cross jansson libuv)
    set(parts ${BANDLIMIT_FETCH_DEPENDENCIES})
    string(TOUPPER "${parts}" switch)
    if(switch MATCHES "^(ON|YES|Y|TRUE|1)$")
        set(parts ${all})
        if(EMSCRIPTEN)
            list(REMOVE_ITEM parts libuv)
        endif()
    endif()
    foreach(part IN LISTS parts)
        if(NOT part IN_LIST all)
            message(FATAL_ERROR "BANDLIMIT_FETCH_DEPENDENCIES is ON or a list out of ${all}, "
                                "and cannot hold '${part}'")
        endif()
    endforeach()
    set(${out} ${parts} PARENT_SCOPE)
endfunction()

# The toolchain and FetchContent's settings, as a script for `cmake -C`.
function(_bandlimit_pinned_settings out)
    _bandlimit_pinned_parts(PARTS)
    set(names PARTS CMAKE_TOOLCHAIN_FILE CMAKE_C_COMPILER CMAKE_CXX_COMPILER CMAKE_MAKE_PROGRAM
              CMAKE_SYSROOT CMAKE_MSVC_RUNTIME_LIBRARY CMAKE_OSX_ARCHITECTURES
              CMAKE_OSX_DEPLOYMENT_TARGET)
    if(CMAKE_CROSSCOMPILING AND NOT CMAKE_TOOLCHAIN_FILE)
        list(APPEND names CMAKE_SYSTEM_NAME CMAKE_SYSTEM_PROCESSOR)
    endif()
    foreach(name SPIRV-HEADERS SPIRV-TOOLS GLSLANG SHADERC SPIRV-CROSS JANSSON LIBUV)
        list(APPEND names FETCHCONTENT_SOURCE_DIR_${name})
    endforeach()
    set(script "")
    foreach(name IN LISTS names)
        if(${name})
            string(APPEND script "set(${name} [==[${${name}}]==] CACHE STRING \"\" FORCE)\n")
        endif()
    endforeach()
    set(${out} "${script}" PARENT_SCOPE)
endfunction()

function(_bandlimit_pinned_step what)
    execute_process(COMMAND ${CMAKE_COMMAND} ${ARGN} RESULT_VARIABLE failed
                    OUTPUT_VARIABLE log ERROR_VARIABLE log)
    if(failed)
        message(FATAL_ERROR "Could not ${what} the pinned dependencies:\n${log}")
    endif()
endfunction()

function(_bandlimit_build_pinned folder)
    _bandlimit_pinned_settings(settings)
    set(project ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/pinned/CMakeLists.txt)
    set(type Release)
    if(MSVC AND CMAKE_BUILD_TYPE STREQUAL "Debug") # its two runtimes cannot be linked together
        set(type Debug)
    endif()
    file(SHA256 ${project} recipe)
    set(recipe "${recipe} ${type} ${BANDLIMIT_FETCH_FLAGS}\n${settings}")
    file(LOCK ${folder} DIRECTORY GUARD FUNCTION)
    if(EXISTS ${folder}/built.txt)
        file(READ ${folder}/built.txt built)
        if(built STREQUAL recipe)
            return()
        endif()
    endif()

    message(STATUS "Building the pinned dependencies in ${folder}; all of them take a while")
    file(REMOVE_RECURSE ${folder}/built.txt ${folder}/prefix)
    configure_file(${project} ${folder}/project/CMakeLists.txt COPYONLY)
    file(WRITE ${folder}/settings.cmake "${settings}")
    set(generator -G ${CMAKE_GENERATOR})
    if(CMAKE_GENERATOR_PLATFORM)
        list(APPEND generator -A ${CMAKE_GENERATOR_PLATFORM})
    endif()
    if(CMAKE_GENERATOR_TOOLSET)
        list(APPEND generator -T ${CMAKE_GENERATOR_TOOLSET})
    endif()
    cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
    if(DEFINED ENV{CMAKE_BUILD_PARALLEL_LEVEL})
        set(jobs $ENV{CMAKE_BUILD_PARALLEL_LEVEL})
    endif()
    _bandlimit_pinned_step("download or configure" -S ${folder}/project -B ${folder}/build
        ${generator} -C ${folder}/settings.cmake -DCMAKE_BUILD_TYPE=${type}
        ${BANDLIMIT_FETCH_FLAGS})
    _bandlimit_pinned_step(build --build ${folder}/build --config ${type} --target pinned
                           --parallel ${jobs})
    _bandlimit_pinned_step(install --install ${folder}/build --config ${type} --component pinned
                           --prefix ${folder}/prefix)
    file(WRITE ${folder}/built.txt "${recipe}")
endfunction()

_bandlimit_build_pinned(${BANDLIMIT_FETCH_FOLDER})
list(PREPEND CMAKE_PREFIX_PATH ${BANDLIMIT_FETCH_FOLDER}/prefix)
if(CMAKE_CROSSCOMPILING)
    list(PREPEND CMAKE_FIND_ROOT_PATH ${BANDLIMIT_FETCH_FOLDER}/prefix)
endif()
