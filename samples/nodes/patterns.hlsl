// Patterns for Unity's Custom Function node and Unreal's Custom node:
//
//     blslc --function=Checks_float,Checks_half,Bricks patterns.hlsl
#ifndef PATTERNS_INCLUDED
#define PATTERNS_INCLUDED

// Unity's node is named Checks, and calls the one of these that has its precision.
void Checks_float(float2 UV, /* uniform */ float Count, out float3 Out) {
    float2 cell = floor(UV * Count);
    Out = lerp(float3(0.1, 0.2, 0.4), 0.9, frac((cell.x + cell.y) * 0.5) * 2.0);
}

void Checks_half(half2 UV, /* uniform */ half Count, out half3 Out) {
    Checks_float(UV, Count, Out);
}

// Unreal's node has the input UV, and this body as its code.
float3 Bricks(float2 UV) {
    float2 p = UV * float2(20.0, 50.0);
    p.x += 0.5 * floor(p.y);
    float2 inBrick = frac(p);
    return inBrick.x < 0.04 || inBrick.y < 0.1 ? 0.7 : float3(0.6, 0.15, 0.1);
}

#endif
