/* dxc PROFILE FILE...: compiles and validates HLSL with Microsoft's DXC, and writes each one's
 * listing, which starts with its signatures, to FILE.asm. Windows only. */
#include "platform/files.h"
#include "platform/process.h"
#include "platform/windows/wide.h"

#include <stdlib.h>

typedef struct dxc_buffer {
    const void *bytes;
    SIZE_T size;
    UINT code_page;
} dxc_buffer;

/* The start of each COM interface that is used, after IUnknown's three methods. */
typedef struct blob {
    const struct {
        void *unknown[3];
        const char *(*bytes)(struct blob *);
        SIZE_T (*size)(struct blob *);
    } * methods;
} blob;

typedef struct result {
    const struct {
        void *unknown[3];
        HRESULT (*status)(struct result *, HRESULT *);
        HRESULT (*output)(struct result *, blob **);
        HRESULT (*errors)(struct result *, blob **);
    } * methods;
} result;

typedef struct compiler {
    const struct {
        void *unknown[3];
        HRESULT(*compile)
        (struct compiler *, const dxc_buffer *, const wchar_t **, UINT32, void *, const GUID *,
         result **);
        HRESULT (*disassemble)(struct compiler *, const dxc_buffer *, const GUID *, result **);
    } * methods;
} compiler;

typedef HRESULT create_instance(const GUID *, const GUID *, compiler **);

static const GUID compiler_class = {
    0x73E22D93, 0xE6CE, 0x47F3, {0xB5, 0xBF, 0xF0, 0x66, 0x4F, 0x39, 0xC1, 0xB0}};
static const GUID compiler_interface = {
    0x228B4687, 0x5A6A, 0x4730, {0x90, 0x0C, 0x97, 0x02, 0xB2, 0x20, 0x3F, 0x54}};
static const GUID result_interface = {
    0xCEDB484A, 0xD4E9, 0x445A, {0xB9, 0x91, 0xCA, 0x21, 0xCA, 0x15, 0x7D, 0xC2}};

/* Prints the errors, and returns no bytes, if it failed. */
static dxc_buffer output_of(result *r, const char *path) {
    HRESULT status = E_FAIL;
    blob *b = NULL;
    if (r) r->methods->status(r, &status);
    if (r) (FAILED(status) ? r->methods->errors : r->methods->output)(r, &b);
    dxc_buffer out = {b ? b->methods->bytes(b) : "", b ? b->methods->size(b) : 0, 0};
    if (SUCCEEDED(status)) return out;
    fprintf(stderr, "%s: refused\n%.*s\n", path, (int)out.size, (const char *)out.bytes);
    return (dxc_buffer){0};
}

static bool compile(compiler *dxc, const wchar_t *profile, const char *path) {
    static char text[1 << 24];
    FILE *file = bl_open_file(path);
    if (!file) return perror(path), false;
    dxc_buffer source = {text, fread(text, 1, sizeof text, file), CP_UTF8};
    fclose(file);
    result *compiled = NULL, *listed = NULL;
    const wchar_t *arguments[] = {L"-T", profile};
    dxc->methods->compile(dxc, &source, arguments, 2, NULL, &result_interface, &compiled);
    dxc_buffer code = output_of(compiled, path);
    if (!code.size) return false;
    dxc->methods->disassemble(dxc, &code, &result_interface, &listed);
    dxc_buffer listing = output_of(listed, path);
    snprintf(text, sizeof text, "%s.asm", path);
    return listing.size && bl_write_file(text, listing.bytes, listing.size) == BL_WRITTEN;
}

int main(int argc, char **argv) {
    if (!bl_start_program(&argc, &argv) || argc < 3) return EXIT_FAILURE;
    HMODULE library = LoadLibraryW(L"" DXCOMPILER);
    create_instance *create =
        library ? (create_instance *)(void (*)(void))GetProcAddress(library, "DxcCreateInstance")
                : NULL;
    compiler *dxc = NULL;
    if (!create || FAILED(create(&compiler_class, &compiler_interface, &dxc)))
        return fprintf(stderr, "cannot load %s: error %lu\n", DXCOMPILER, GetLastError()),
               EXIT_FAILURE;
    const wchar_t *profile = bl_widen(argv[1]);
    bool ok = true;
    for (int i = 2; i < argc; i++) ok &= compile(dxc, profile, argv[i]);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
