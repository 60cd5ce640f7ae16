#version 450
// Lets stock glslc judge a shader in an older dialect, or from Shadertoy.
#define varying in
#define texture2D texture
#define textureCube texture
#if defined(SHADERTOY) || defined(LEGACY)
out vec4 stockColor;
#endif
#ifdef SHADERTOY
#define iGlobalTime iTime
uniform vec3 iResolution, iChannelResolution[4];
uniform vec4 iMouse, iDate;
uniform float iTime, iTimeDelta, iFrameRate, iSampleRate, iChannelTime[4];
uniform int iFrame;
uniform sampler2D iChannel0, iChannel1, iChannel2, iChannel3;
#endif

// CODE

#ifdef SHADERTOY
void main() { mainImage(stockColor, gl_FragCoord.xy); }
#endif
