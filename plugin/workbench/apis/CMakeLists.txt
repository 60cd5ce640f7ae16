# compare --apis. Without EGL it still builds, and says that GLSL and ESSL cannot run.
target_sources(wb_core PRIVATE
    agreement.c hlsl.c metal.c metal_quads.c metal_surfaces.c metal_texture.c targets.c verdict.c)
target_link_libraries(wb_core PRIVATE ${CMAKE_DL_LIBS})

pkg_check_modules(WB_GL IMPORTED_TARGET GLOBAL egl glesv2)
if(WB_GL_FOUND)
    target_sources(wb_core PRIVATE gl.c gl_program.c gl_resources.c gl_vertices.c)
    target_link_libraries(wb_core PRIVATE PkgConfig::WB_GL)
else()
    target_sources(wb_core PRIVATE gl_missing.c)
endif()
