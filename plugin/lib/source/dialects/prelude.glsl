// Opens every translated source. Drivers allow what this allows, and ESSL 1.00 hosts often supply
// the default precision themselves.
#ifdef GL_ES
#extension GL_EXT_shader_non_constant_global_initializers : enable
precision highp float;
#endif
