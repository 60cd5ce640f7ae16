// Follows the shader. COLOUR is the member of its result that has [[color(0)]].
extern "C" void wb_shade(wb_metal_host *host, float *colour) {
    stand_in_host = host;
    metal::lookup::store(main0().COLOUR, colour);
}
