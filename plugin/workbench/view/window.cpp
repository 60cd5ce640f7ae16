// Dear ImGui's own back ends are examples that distributions do not build, so this is ours. It only
// shows pictures and widgets, for which OpenGL 1.1 is enough.
#include "view/window.h"

#include <GLFW/glfw3.h>
#include <imgui.h>

#include <algorithm>
#include <deque>

struct wb_mouse {
    double x, y;
    bool down;
};

struct wb_window {
    GLFWwindow *handle = nullptr;
    int frames_owed = 1; // a widget takes up to three frames to settle after an event
    wb_mouse mouse = {-1, -1, false};
    std::deque<wb_mouse> clicks; // presses and releases that no frame has seen yet
    double last_frame = 0;
};

namespace {

constexpr struct {
    ImGuiKey ours;
    int glfw;
} KEYS[] = {{ImGuiKey_Tab, GLFW_KEY_TAB},          {ImGuiKey_LeftArrow, GLFW_KEY_LEFT},
            {ImGuiKey_RightArrow, GLFW_KEY_RIGHT}, {ImGuiKey_Home, GLFW_KEY_HOME},
            {ImGuiKey_End, GLFW_KEY_END},          {ImGuiKey_Delete, GLFW_KEY_DELETE},
            {ImGuiKey_Enter, GLFW_KEY_ENTER},      {ImGuiKey_Backspace, GLFW_KEY_BACKSPACE},
            {ImGuiKey_Escape, GLFW_KEY_ESCAPE}};

wb_window &woken(GLFWwindow *handle) {
    auto &window = *static_cast<wb_window *>(glfwGetWindowUserPointer(handle));
    window.frames_owed = 3;
    return window;
}

void listen(GLFWwindow *handle) {
    glfwSetInputMode(handle, GLFW_STICKY_KEYS, GLFW_TRUE);
    glfwSetWindowRefreshCallback(handle, [](GLFWwindow *w) { woken(w); });
    glfwSetFramebufferSizeCallback(handle, [](GLFWwindow *w, int, int) { woken(w); });
    glfwSetCursorPosCallback(handle, [](GLFWwindow *w, double x, double y) {
        wb_mouse &mouse = woken(w).mouse;
        mouse = {x, y, mouse.down};
    });
    glfwSetKeyCallback(handle, [](GLFWwindow *w, int, int, int, int) { woken(w); });
    glfwSetMouseButtonCallback(handle, [](GLFWwindow *w, int button, int action, int) {
        if (button != GLFW_MOUSE_BUTTON_LEFT) return;
        wb_window &window = woken(w);
        window.mouse.down = action == GLFW_PRESS;
        window.clicks.push_back(window.mouse);
    });
    glfwSetCharCallback(handle, [](GLFWwindow *w, unsigned character) {
        woken(w);
        ImGui::GetIO().AddInputCharacter(character);
    });
    glfwSetScrollCallback(handle, [](GLFWwindow *w, double, double steps) {
        woken(w);
        ImGui::GetIO().MouseWheel += static_cast<float>(steps);
    });
}

void start_imgui() {
    ImGui::CreateContext();
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = nullptr;
    unsigned char *texels = nullptr;
    int width = 0, height = 0;
    unsigned font = 0;
    io.Fonts->GetTexDataAsRGBA32(&texels, &width, &height);
    wb_window_upload(&font, static_cast<uint32_t>(width), static_cast<uint32_t>(height), texels);
    io.Fonts->SetTexID((ImTextureID)(uintptr_t)font); // NOLINT(performance-no-int-to-ptr)
}

void read_keys(GLFWwindow *handle, ImGuiIO &io) {
    bool control =
        glfwGetKey(handle, GLFW_KEY_LEFT_CONTROL) || glfwGetKey(handle, GLFW_KEY_RIGHT_CONTROL);
#if IMGUI_VERSION_NUM < 18700
    io.KeyCtrl = control;
    for (const auto &key : KEYS) {
        io.KeyMap[key.ours] = key.glfw;
        io.KeysDown[key.glfw] = glfwGetKey(handle, key.glfw);
    }
#else
    io.AddKeyEvent(ImGuiKey_ModCtrl, control);
    for (const auto &key : KEYS) io.AddKeyEvent(key.ours, glfwGetKey(handle, key.glfw));
#endif
}

// However slow the frames, each press and release gets one, at the place where it happened.
void read_mouse(wb_window &window, ImGuiIO &io) {
    wb_mouse mouse = window.clicks.empty() ? window.mouse : window.clicks.front();
    if (!window.clicks.empty()) woken(window.handle).clicks.pop_front();
    int width = 0, height = 0;
    glfwGetWindowSize(window.handle, &width, &height);
    double scale = double(io.DisplaySize.x) / std::max(width, 1);
    io.MousePos = {float(scale * mouse.x), float(scale * mouse.y)};
    io.MouseDown[0] = mouse.down;
}

void draw_list(const ImDrawList &list, float height) {
    const ImDrawVert *vertices = list.VtxBuffer.Data;
    if (!vertices) return;
    glVertexPointer(2, GL_FLOAT, sizeof *vertices, &vertices->pos);
    glTexCoordPointer(2, GL_FLOAT, sizeof *vertices, &vertices->uv);
    glColorPointer(4, GL_UNSIGNED_BYTE, sizeof *vertices, &vertices->col);
    for (const ImDrawCmd &command : list.CmdBuffer) {
        const ImVec4 clip = command.ClipRect;
        glScissor(GLint(clip.x), GLint(height - clip.w), std::max(GLint(clip.z - clip.x), 0),
                  std::max(GLint(clip.w - clip.y), 0));
        glBindTexture(GL_TEXTURE_2D, GLuint((uintptr_t)command.GetTexID()));
        glDrawElements(GL_TRIANGLES, GLsizei(command.ElemCount),
                       sizeof(ImDrawIdx) == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                       list.IdxBuffer.Data + command.IdxOffset);
    }
}

void draw(const ImDrawData &data) {
    const ImVec2 size = data.DisplaySize;
    glViewport(0, 0, GLsizei(size.x), GLsizei(size.y));
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glOrtho(0, size.x, size.y, 0, -1, 1);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    const GLenum features[] = {GL_BLEND, GL_TEXTURE_2D, GL_SCISSOR_TEST};
    const GLenum arrays[] = {GL_VERTEX_ARRAY, GL_TEXTURE_COORD_ARRAY, GL_COLOR_ARRAY};
    for (GLenum feature : features) glEnable(feature);
    for (GLenum array : arrays) glEnableClientState(array);
    for (int i = 0; i < data.CmdListsCount; i++) draw_list(*data.CmdLists[i], size.y);
    glDisable(GL_SCISSOR_TEST);
}

} // namespace

wb_window *wb_window_open(const char *title, wb_xy size, const char **reason) {
    GLFWwindow *handle =
        glfwInit() ? glfwCreateWindow(int(size.x), int(size.y), title, nullptr, nullptr) : nullptr;
    if (!handle) {
        glfwGetError(reason);
        return nullptr;
    }
    auto *window = new wb_window;
    window->handle = handle;
    glfwSetWindowUserPointer(handle, window);
    glfwMakeContextCurrent(handle);
    glfwSwapInterval(1);
    glClearColor(0.12f, 0.12f, 0.13f, 1);
    start_imgui();
    listen(handle);
    return window;
}

void wb_window_close(wb_window *window) {
    if (window) ImGui::DestroyContext();
    delete window;
    glfwTerminate();
}

bool wb_window_is_closing(const wb_window *window) {
    return glfwWindowShouldClose(window->handle);
}

wb_xy wb_window_size(const wb_window *window) {
    int width = 0, height = 0;
    glfwGetFramebufferSize(window->handle, &width, &height);
    return {float(std::max(width, 1)), float(std::max(height, 1))};
}

bool wb_window_poll(wb_window *window, double seconds) {
    if (window->frames_owed || seconds <= 0)
        glfwPollEvents();
    else
        glfwWaitEventsTimeout(seconds);
    return window->frames_owed > 0;
}

void wb_window_begin_frame(wb_window *window, wb_xy size) {
    ImGuiIO &io = ImGui::GetIO();
    double now = glfwGetTime();
    io.DisplaySize = {size.x, size.y};
    io.DeltaTime = std::max(float(now - window->last_frame), 1e-4f);
    window->last_frame = now;
    window->frames_owed = std::max(window->frames_owed - 1, 0);
    read_keys(window->handle, io);
    read_mouse(*window, io);
    ImGui::NewFrame();
}

void wb_window_end_frame(wb_window *window, uint8_t *rgba) {
    ImGui::Render();
    const ImDrawData &data = *ImGui::GetDrawData();
    draw(data);
    if (rgba)
        glReadPixels(0, 0, GLsizei(data.DisplaySize.x), GLsizei(data.DisplaySize.y), GL_RGBA,
                     GL_UNSIGNED_BYTE, rgba);
    glfwSwapBuffers(window->handle);
}

void wb_window_upload(unsigned *texture, uint32_t width, uint32_t height, const uint8_t *rgba) {
    if (!*texture) glGenTextures(1, texture);
    glBindTexture(GL_TEXTURE_2D, *texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, GLsizei(width), GLsizei(height), 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, rgba);
}
