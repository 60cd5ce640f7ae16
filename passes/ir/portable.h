/* What C11 lacks, in each compiler's spelling. No other file uses a compiler's extensions. */
#ifndef BL_IR_PORTABLE_H
#define BL_IR_PORTABLE_H

/* BL_PRINTF goes before a declaration, and has its format checked. */
#if defined(__MINGW32__) && !defined(__clang__)
#define BL_PRINTF(format_at, first_at) __attribute__((format(gnu_printf, format_at, first_at)))
#elif defined(__GNUC__)
#define BL_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#else
#define BL_PRINTF(format_at, first_at)
#endif

#if defined(__GNUC__)
#define BL_NOINLINE __attribute__((noinline))
#elif defined(_MSC_VER)
#define BL_NOINLINE __declspec(noinline)
#else
#define BL_NOINLINE
#endif

#endif
