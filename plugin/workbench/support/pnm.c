#include "support/pnm.h"

#include <stdlib.h>
#include <string.h>

static const char BLANKS[] = " \t\r\n\v\f";

/* The next number of the text, or -1. The file's bytes are followed by a NUL. */
static long read_number(const char **at) {
    for (*at += strspn(*at, BLANKS); **at == '#'; *at += strspn(*at, BLANKS))
        *at += strcspn(*at, "\r\n");
    if (**at < '0' || **at > '9') return -1;
    char *end;
    long number = strtol(*at, &end, 10);
    *at = end;
    return number;
}

/* A matrix of heights may have a title such as "P2 sample", so a number must follow. */
bool wb_is_pnm(const wb_bytes *file) {
    const char *text = file->data;
    if (file->size < 3 || text[0] != 'P' || !text[1] || !strchr("2356", text[1])) return false;
    const char *at = text + 2;
    return (*at == '#' || strspn(at, BLANKS)) && read_number(&at) >= 0;
}

static const char *name_of(const wb_pnm *pnm) {
    return pnm->is_grey ? "PGM" : "PPM";
}

bool wb_pnm_open(const wb_bytes *file, wb_pnm *pnm, wb_error *error) {
    const char *text = file->data, *at = text + 2;
    long width = read_number(&at), height = read_number(&at), white = read_number(&at);
    *pnm = (wb_pnm){.width = (size_t)width,
                    .height = (size_t)height,
                    .white = white,
                    .is_raw = text[1] == '5' || text[1] == '6',
                    .is_grey = text[1] == '2' || text[1] == '5',
                    .end = text + file->size};
    if (width < 0 || height < 0 || white < 1 || white > UINT16_MAX || *at == '\0')
        return wb_fail(error, "damaged %s header", name_of(pnm));
    pnm->at = at + 1;
    return true;
}

/* A raw sample has its high byte first. Gives -1 past the end. */
static long read_sample(wb_pnm *pnm) {
    if (!pnm->is_raw) return read_number(&pnm->at);
    long sample = 0;
    for (int bytes = pnm->white > UINT8_MAX ? 2 : 1; bytes > 0; bytes--) {
        if (pnm->at == pnm->end) return -1;
        sample = sample << 8 | (unsigned char)*pnm->at++;
    }
    return sample;
}

bool wb_pnm_next(wb_pnm *pnm, double rgb[3], wb_error *error) {
    long sample = 0;
    for (size_t c = 0; c < 3; c++) {
        if (c == 0 || !pnm->is_grey) sample = read_sample(pnm);
        if (sample < 0 || sample > pnm->white)
            return wb_fail(error, "damaged %s: it is truncated, or brighter than its white",
                           name_of(pnm));
        rgb[c] = (double)sample / (double)pnm->white;
    }
    return true;
}
