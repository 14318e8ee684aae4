/* What this processor can run. Not every compiler's runtime has __builtin_cpu_supports. */
#include "kernel.h"

#if defined(DW_X86)
#include <cpuid.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

Processor processor = {.aes = &aes_plain, .ars_gather = ars_gather_plain};

#ifdef DW_X86
static int all(unsigned word, unsigned bits) { return (word & bits) == bits; }

/* The bits are those of Intel's manual, volume 2, under CPUID and XGETBV. */
static void examine(Processor *found)
{
    const unsigned aes = 1u << 25, xsave_and_avx = 3u << 27, avx2 = 1u << 5, vaes = 1u << 9;
    const unsigned avx512 = 1u << 8 | 3u << 16 | 3u << 30; /* BMI2, F, DQ, BW and VL */
    unsigned a, b = 0, c = 0, d, basic = 0, saved = 0; /* the registers that the system saves */
    __get_cpuid(1, &a, &b, &basic, &d);
    if (all(basic, xsave_and_avx))
        __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if (all(basic, aes))
        found->aes = &aes_narrow, found->ars_gather = ars_gather_narrow;
    if (!all(saved, 0x06) || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !all(b, avx2))
        return;
    if (all(saved, 0xE0) && all(b, avx512))
        found->variants[found->n_variants++] = &variant_avx512;
    found->variants[found->n_variants++] = &variant_avx2;
    found->has_vaes = all(basic, aes) && all(c, vaes);
}
#elif defined(__aarch64__) && (defined(__linux__) || defined(__APPLE__) || defined(_WIN32))
static void examine(Processor *found)
{
#ifdef __linux__ /* the other two systems require AES */
    if (!(getauxval(AT_HWCAP) & 1 << 3))
        return;
#endif
    found->aes = &aes_narrow, found->ars_gather = ars_gather_narrow;
}
#else
static void examine(Processor *found) { (void)found; }
#endif

void processor_prepare(void)
{
    if (processor.n_variants)
        return;
    examine(&processor);
    processor.variants[processor.n_variants++] = &variant_plain;
    engines_prepare();
    ars_prepare();
}
