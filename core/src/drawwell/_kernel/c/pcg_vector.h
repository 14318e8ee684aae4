/* PCG64DXSM for any vector width: 8 or 32 copies of the state, each stepping that far ahead. */

/* The engine's state, where the compiler can keep it in registers. The output wants the low word
 * with its last bit set. An even stride never changes that bit, so it is set once, and the
 * increment of those lanes makes up for it. */
typedef struct {
    Words low[PCG_LANES / LANES], high[PCG_LANES / LANES];
    Words plus[3]; /* bits 0 to 31, 32 to 63, and the rest */
    u128 times;
} Lanes;

INLINE void lanes_load(Lanes *lanes, Pcg *pcg, int count)
{
    if (!pcg->spread)
        pcg_spread(pcg, count);
    for (int k = 0; k < count / LANES; k++)
        lanes->low[k] = ((Words *)pcg->low)[k], lanes->high[k] = ((Words *)pcg->high)[k];
    Words low = *(Words *)pcg->plus_low;
    lanes->plus[0] = low & 0xFFFFFFFF, lanes->plus[1] = low >> 32, lanes->plus[2] = *(Words *)pcg->plus_high;
    lanes->times = pcg->times;
}

/* The output of vector k, whose state then becomes state * times + plus in 128 bits. For 8 and for
 * 32 lanes (not for 16), the two halves of the low word of `times` add up to well under 2^32, so
 * the middle column cannot overflow. */
_Static_assert(PCG_LANES == 8 || PCG_LANES == 32, "the middle column would overflow");
INLINE Words lanes_next(Lanes *lanes, int k)
{
    const uint64_t m = (uint64_t)lanes->times;
    const Words m0 = (Words){0} + m, m1 = m0 >> 32, a0 = lanes->low[k], a1 = a0 >> 32, high = lanes->high[k];
    Words word = (high ^ high >> 32) * PCG_MULTIPLIER;
    Words bottom = MUL32(a0, m0) + lanes->plus[0];
    Words middle = MUL32(a1, m0) + MUL32(a0, m1) + lanes->plus[1] + (bottom >> 32);
    Words top = MUL32(a1, m1) + (middle >> 32);
    lanes->high[k] = high * m + (a0 * (uint64_t)(lanes->times >> 64) + lanes->plus[2] + top);
    lanes->low[k] = JOIN32(bottom, middle);
    return (word ^ word >> 48) * a0;
}

TARGET static void pcg_fill(Pcg *pcg, double *u, size_t n)
{
    Lanes lanes;
    lanes_load(&lanes, pcg, PCG_LANES);
    for (size_t i = 0; i < n; i += PCG_LANES)
#pragma GCC unroll 4
        for (int k = 0; k < PCG_LANES / LANES; k++)
            ((Doubles *)(u + i))[k] = (Doubles)(lanes_next(&lanes, k) >> 12 | ONE_BITS) - BELOW_ONE;
    for (int k = 0; k < PCG_LANES / LANES; k++)
        ((Words *)pcg->low)[k] = lanes.low[k], ((Words *)pcg->high)[k] = lanes.high[k];
}
