// Shadertoy's y runs up the picture. This makes it do so where the API's runs down.
#define gl_FragCoord vec4(gl_FragCoord.x, iResolution.y - gl_FragCoord.y, gl_FragCoord.zw)
#define dFdy(value) (-dFdy(value))
