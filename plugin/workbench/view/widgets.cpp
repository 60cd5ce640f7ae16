#include "view/widgets.h"

#include <imgui.h>

namespace {

constexpr float PADDING = 4, LABEL_WIDTH = 104;

ImVec2 point(wb_xy p) {
    return {p.x, p.y};
}

} // namespace

void wb_ui_begin_panel(wb_rect place) {
    ImGui::SetNextWindowPos(point(place.from));
    ImGui::SetNextWindowSize({place.to.x - place.from.x, place.to.y - place.from.y});
    ImGui::Begin("controls", nullptr,
                 ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
    ImGui::PushItemWidth(-LABEL_WIDTH);
}

void wb_ui_end_panel(void) {
    ImGui::PopItemWidth();
    ImGui::End();
}

void wb_ui_heading(const char *text) {
    ImGui::Spacing();
    ImGui::TextDisabled("%s", text);
    ImGui::Separator();
}

void wb_ui_text(const char *text) {
    ImGui::TextWrapped("%s", text);
}

void wb_ui_same_line(void) {
    ImGui::SameLine();
}

bool wb_ui_button(const char *label) {
    return ImGui::Button(label);
}

bool wb_ui_check(const char *label, bool *value) {
    return ImGui::Checkbox(label, value);
}

bool wb_ui_choose(const char *label, int *choice, const char *const *names, int count) {
    return ImGui::Combo(label, choice, names, count);
}

bool wb_ui_slider(const char *label, float *value, float least, float most) {
    return ImGui::SliderFloat(label, value, least, most, "%.2f", ImGuiSliderFlags_AlwaysClamp);
}

bool wb_ui_drag(const char *label, double *values, int count, float speed, const char *format) {
    const double least = -1e30, most = 1e30;
    return ImGui::DragScalarN(label, ImGuiDataType_Double, values, count, speed, &least, &most,
                              format,
                              ImGuiSliderFlags_AlwaysClamp | ImGuiSliderFlags_NoRoundToFormat);
}

bool wb_ui_colour(const char *label, float *rgba, int count) {
    const ImGuiColorEditFlags flags = ImGuiColorEditFlags_Float | ImGuiColorEditFlags_HDR;
    return count == 4 ? ImGui::ColorEdit4(label, rgba, flags)
                      : ImGui::ColorEdit3(label, rgba, flags);
}

void wb_ui_picture(unsigned texture, wb_rect place, wb_rect part) {
    auto id = (ImTextureID)(uintptr_t)texture; // NOLINT(performance-no-int-to-ptr)
    if (texture)
        ImGui::GetBackgroundDrawList()->AddImage(id, point(place.from), point(place.to),
                                                 point(part.from), point(part.to));
}

void wb_ui_outline(wb_rect place) {
    ImGui::GetBackgroundDrawList()->AddRect(point(place.from), point(place.to),
                                            IM_COL32(255, 200, 40, 255));
}

void wb_ui_caption(wb_xy at, float anchor, float width, bool alarming, const char *text) {
    ImDrawList *list = ImGui::GetBackgroundDrawList();
    float wrap = width - 2 * PADDING;
    ImVec2 size = ImGui::CalcTextSize(text, nullptr, false, wrap);
    float left = at.x - anchor * (size.x + 2 * PADDING);
    list->AddRectFilled({left, at.y}, {left + size.x + 2 * PADDING, at.y + size.y + 2 * PADDING},
                        alarming ? IM_COL32(140, 0, 0, 235) : IM_COL32(0, 0, 0, 170));
    list->AddText(nullptr, 0, {left + PADDING, at.y + PADDING}, IM_COL32_WHITE, text, nullptr,
                  wrap);
}

wb_pointer wb_ui_pointer(void) {
    const ImGuiIO &io = ImGui::GetIO();
    bool ours = !io.WantCaptureMouse;
    return {{io.MousePos.x, io.MousePos.y},
            {io.MouseDelta.x, io.MouseDelta.y},
            ours && ImGui::IsMouseClicked(0),
            ours && io.MouseDown[0],
            ours ? io.MouseWheel : 0};
}

bool wb_ui_typed(char character) {
    const ImGuiIO &io = ImGui::GetIO();
    return !io.WantTextInput && io.InputQueueCharacters.contains(static_cast<ImWchar>(character));
}
