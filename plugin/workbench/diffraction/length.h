/* Lengths as users and microscopes write them. Everything in this folder is in micrometres. */
#ifndef WB_DIFFRACTION_LENGTH_H
#define WB_DIFFRACTION_LENGTH_H

#include "support/error.h"

#define LENGTH_UNITS "pm, A, nm, um, mm or m"

/* The size of a unit such as "nm" or "µm", or 0 for a name that is none. */
double length_unit(const char *name);

/* Reads a positive length such as "40um" or "1.5e-7 m". */
bool length_parse(const char *text, double *micrometres, wb_error *error);

#endif
