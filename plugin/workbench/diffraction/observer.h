/* From wavelengths to colour, under a white light of flat spectrum. */
#ifndef WB_DIFFRACTION_OBSERVER_H
#define WB_DIFFRACTION_OBSERVER_H

enum { OBSERVER_BANDS = 151 };

/* Bands 2 nm apart from 400 to 700 nm, whose XYZ sum to sRGB's white. */
typedef struct observer {
    double wavelength[OBSERVER_BANDS];
    double xyz[OBSERVER_BANDS][3];
} observer;

void observer_init(observer *eye);

/* Linear sRGB, without the negative components of a colour outside the gamut. */
void observer_srgb(const float xyz[3], float rgb[3]);

#endif
