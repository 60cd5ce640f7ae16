# bandlimit view. Without GLFW, Dear ImGui or OpenGL, the command only says that it is missing.
pkg_check_modules(WB_WINDOW IMPORTED_TARGET GLOBAL glfw3 imgui gl)
if(WB_WINDOW_FOUND)
    target_sources(wb_core PRIVATE
        canvas.c command.c panel.c preview.c uniform_controls.c viewer.c watcher.c widgets.cpp
        window.cpp)
    target_link_libraries(wb_core PRIVATE PkgConfig::WB_WINDOW)
else()
    target_sources(wb_core PRIVATE missing.c)
endif()
