/* Maps of light over s.xy, the sum of the directions to light and eye in the surface's plane.
 *
 * White light draws each order out into a streak that points away from the origin: narrow across,
 * but smooth along it to a few percent of the radius. So the map has many angles and few rings, and
 * the rings are evenly spaced in log(1 + radius / core). A cell holds energy, not density. */
#ifndef WB_DIFFRACTION_POLAR_H
#define WB_DIFFRACTION_POLAR_H

#include <stddef.h>

enum { POLAR_MAX_RINGS = 256, POLAR_MAX_LEVELS = 10 };

typedef struct polar_grid {
    double window, core;
    double step; /* between rings, in the logarithm */
    int rings;
    int levels; /* each has half the angles of the one before, and the last has 6 */
} polar_grid;

/* The grid that resolves orders of deviation `window`. */
polar_grid polar_grid_for(double window);

size_t polar_angles(const polar_grid *grid, int level);
double polar_radius(const polar_grid *grid, int ring);
double polar_ring_at(const polar_grid *grid, double radius);
double polar_cell_area(const polar_grid *grid, int level, int ring);

/* Turns a map of the level before into one of `level`, in place; for level 0, a map of points. A
 * map holds its rings one after another. `scratch` is as large as the map. */
void polar_blur(const polar_grid *grid, int level, float *map, float *scratch);

#endif
