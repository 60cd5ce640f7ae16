/* The arithmetic of sampling, in what C and GLSL have in common, so that shaders and reference
 * renders run the same lines. The includer supplies `real` and `uint`, BL_REAL (a cast),
 * BL_FORMULA (what precedes a function), fabs, and the constants of kinds.h.
 *
 * A sample starts as a point in the unit square. A warp carries it to an offset from the pixel's
 * centre, so that an even pattern lands with about the filter's density, and a weight makes up the
 * difference. Lengths here are pixels at the default sigma of 0.5. */

#define BL_PI 3.14159265358979
#define BL_HEXAGON_SIDE 0.620403239   /* for an area of one pixel */
#define BL_HEXAGON_HEIGHT 0.537284966 /* from its centre to a side */
#define BL_LANCZOS_AREA 1.00978984
#define BL_WIDE_SIGMA 0.6 /* of the Gaussian that stands in for filters with no simple warp */

/* A bijection in which every bit of the result depends on every bit of the argument. */
BL_FORMULA uint bl_scramble(uint bits) {
    bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
    return bits ^ (bits >> 16u);
}

/* The seed for part `index` of whatever `seed` governs: a row, a pixel, a sample. */
BL_FORMULA uint bl_subseed(uint seed, uint index) {
    return bl_scramble(seed + (index + 1u) * 0x9e3779b9u);
}

/* One of the two numbers in (0, 1) that a seed holds. */
BL_FORMULA real bl_seed_fraction(uint seed, uint axis) {
    return (BL_REAL((seed >> (16u * axis)) & 0xffffu) + 0.5) / 65536.0;
}

/* One coordinate of sample `index`: anywhere within its cell, after the whole pattern has slid
 * round the unit square by up to `slide`. */
BL_FORMULA real bl_scatter(real centre, real extent, real slide, uint seed, uint index, uint axis) {
    real within = bl_seed_fraction(bl_subseed(seed, index), axis) - 0.5;
    real place = centre + extent * within + slide * bl_seed_fraction(seed, axis);
    return place - floor(place);
}

/* The quantile of the standard normal distribution. Over 2u - 1, it is a smooth function of the
 * depth into the tails, to which the polynomial is a least-squares fit. */
BL_FORMULA real bl_normal_quantile(real u) {
    real tails = 4.0 * u * (1.0 - u);
    real depth = -log(tails < 1e-5 ? 1e-5 : tails);
    real high =
        -5.3106046e-03 + depth * (4.7495567e-04 + depth * (-1.8685047e-05 + depth * 2.4234405e-07));
    return (2.0 * u - 1.0) *
           (1.2534445 + depth * (0.32679851 + depth * (0.019029429 + depth * high)));
}

/* The quantile of a trapezoid whose top reaches to `top` and whose base reaches to `base`. */
BL_FORMULA real bl_trapezoid_quantile(real u, real top, real base) {
    real flat_size = fabs(u - 0.5) * (top + base);
    real tail = (0.5 - fabs(u - 0.5)) * 2.0 * (base * base - top * top);
    real size = flat_size <= top ? flat_size : base - sqrt(tail);
    return u < 0.5 ? -size : size;
}

/* Half the hexagon's height at x. Its corners lie on the x axis. */
BL_FORMULA real bl_hexagon_chord(real x) {
    real slope = 2.0 - 2.0 * fabs(x) / BL_HEXAGON_SIDE;
    return BL_HEXAGON_HEIGHT * (slope < 1.0 ? slope : 1.0);
}

BL_FORMULA real bl_bell(real x, real sigma) {
    return exp(-0.5 * x * x / (sigma * sigma)) / (sigma * sqrt(2.0 * BL_PI));
}

BL_FORMULA real bl_cubic_bspline(real x) {
    real outer = x < 2.0 ? 2.0 - x : 0.0;
    real inner = x < 1.0 ? 1.0 - x : 0.0;
    return (outer * outer * outer - 4.0 * inner * inner * inner) / 6.0;
}

BL_FORMULA real bl_lanczos(real x) {
    real angle = BL_PI * (x < 1e-2 ? 1e-2 : x);
    return x < 2.0 ? 2.0 * sin(angle) * sin(0.5 * angle) / (angle * angle * BL_LANCZOS_AREA) : 0.0;
}

/* A separable filter along one axis. */
BL_FORMULA real bl_filter_profile(uint kind, real offset) {
    real x = fabs(offset);
    return kind == BL_FILTER_BOX       ? (x <= 0.5 ? 1.0 : 0.0)
           : kind == BL_FILTER_TENT    ? (x < 1.0 ? 1.0 - x : 0.0)
           : kind == BL_FILTER_BSPLINE ? bl_cubic_bspline(x)
           : kind == BL_FILTER_SINC    ? bl_lanczos(x)
                                       : bl_bell(x, 0.5);
}

BL_FORMULA real bl_filter_density(uint kind, real x, real y) {
    return kind == BL_FILTER_HEXAGONAL ? (fabs(y) <= bl_hexagon_chord(x) ? 1.0 : 0.0)
                                       : bl_filter_profile(kind, x) * bl_filter_profile(kind, y);
}

/* The warp. With `reach` above zero, points spread evenly that far instead. */
BL_FORMULA real bl_warp_x(uint kind, real reach, real u) {
    return reach > 0.0                   ? reach * (2.0 * u - 1.0)
           : kind == BL_FILTER_BOX       ? u - 0.5
           : kind == BL_FILTER_TENT      ? bl_trapezoid_quantile(u, 0.0, 1.0)
           : kind == BL_FILTER_HEXAGONAL ? BL_HEXAGON_SIDE * bl_trapezoid_quantile(u, 0.5, 1.0)
           : kind == BL_FILTER_GAUSSIAN  ? 0.5 * bl_normal_quantile(u)
                                         : BL_WIDE_SIGMA * bl_normal_quantile(u);
}

BL_FORMULA real bl_warp_y(uint kind, real reach, real x, real v) {
    return reach == 0.0 && kind == BL_FILTER_HEXAGONAL ? bl_hexagon_chord(x) * (2.0 * v - 1.0)
                                                       : bl_warp_x(kind, reach, v);
}

/* The filter over the density of warped points: one on average. */
BL_FORMULA real bl_warp_weight(uint kind, real reach, real x, real y) {
    return reach > 0.0 ? bl_filter_density(kind, x, y) * 4.0 * reach * reach
           : kind == BL_FILTER_BSPLINE || kind == BL_FILTER_SINC
               ? bl_filter_density(kind, x, y) /
                     (bl_bell(x, BL_WIDE_SIGMA) * bl_bell(y, BL_WIDE_SIGMA))
               : 1.0;
}

/* What to add to each of a pixel's weights before dividing by their sum. A few samples can all
 * miss the filter, or cancel in its negative lobes, and a sum near zero would amplify them. */
BL_FORMULA real bl_weight_lift(real mean_weight) {
    return mean_weight < 0.5 ? 0.5 - mean_weight : 0.0;
}

BL_FORMULA real bl_shutter_phase(uint seed) {
    return bl_seed_fraction(bl_scramble(seed), 0u);
}

/* When a sample is taken, in shutters from the middle of the exposure. Each has a slot of its
 * own, and `phase`, from 0 to 1, says where within it. */
BL_FORMULA real bl_shutter_time(uint index, uint count, uint stride, real phase) {
    return (BL_REAL((index * stride + count / 2u) % count) + phase) / BL_REAL(count) - 0.5;
}
