uint bl_scramble(uint x)
{
    x = (x ^ (x >> 16)) * 0x7FEB352Du;
    return (x ^ (x >> 15)) * 0x846CA68Bu;
}

// 22 bits of a number's hash, which a float holds exactly.
float bl_tag(uint x)
{
    return float(bl_scramble(x) >> 10);
}

// Stands in for SV_Position, which would change the signature. It is a random pixel with this one's
// place in its 2x2 quad. Only from the first pixel of a pair does the tag plus its derivative lead
// to the other's tag, and the derivative of a second hash tells whether it did.
float4 bl_position(uint inputs)
{
    float tag = bl_tag(inputs);
    float2 second = 0.0f.xx;
    float check = bl_tag(uint(tag));
    second.x = bl_tag(uint(tag + ddx_fine(tag))) != check + ddx_fine(check) ? 1.0f : 0.0f;
    second.y = bl_tag(uint(tag + ddy_fine(tag))) != check + ddy_fine(check) ? 1.0f : 0.0f;
    float2 quad = float2(uint(tag) & 2047u, uint(tag) >> 11);
    return float4(2.0f * quad + second + 0.5f, 0.0f, 1.0f);
}

